// Written by gateproof synth. Changes here are lost when it is written again.
// From sdram.itl:2, with ROW_BITS = 12, COL_BITS = 9, DATA_BITS = 16.
module sdram (
