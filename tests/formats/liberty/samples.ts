/** Cells in the many forms that libraries give them. */
export const SAMPLE_LIBRARY = `/* a comment with a { */
library ("sample") {
  time_unit : "1ns" ; capacitive_load_unit (1.0, pf);
  nom_voltage : 1.8
  lu_table_template (delay) { index_1 ("1, 2"); }
  type (pair) { base_type : array; bit_width : 2; bit_from : 1; bit_to : 0; }
  cell ("nand") {
    pg_pin (VPWR) { pg_type : primary_power; }
    pin (A, B) { direction : input; }
    pin (Y) { direction : "output"; function : "(A \\
      B)'" ;
      timing () { when : "}"; /* } */ cell_rise (delay) { values ("1, 2", \\
        "3, 4"); } }
    }
  }
  cell (inv) { pin (A) { direction : input } pin (Y) { direction : output; function : A' } }
  cell (adder) {
    pin (A, B, C) { direction : input; }
    pin (S) { direction : output; function : "A^B^C"; }
    pin (CO) { direction : output; function : "A&B | (A|B|C)&!S"; }
  }
  cell (mux2x2) {
    bus (A) { bus_type : pair; direction : input; }
    pin (S) { direction : input; }
    bus (Y) { bus_type : pair; direction : output; pin (Y[0]) { function : "S A[1] + !S A[0]"; } function : "A ^ S"; }
  }
  cell (flop) {
    ff ("IQ", "IQN") { clocked_on : CK; next_state : "E D + E' IQ"; clear : "!RN"; preset : "S";
      clear_preset_var1 : L; clear_preset_var2 : L; }
    pin (CK, D, E, RN, S) { direction : input; }
    pin (Q) { direction : output; function : IQ; }
    pin (QN) { direction : output; function : IQN; }
    test_cell () { ff (IQ, IQN) { clocked_on : D; next_state : CK; } }
  }
  cell (falling) {
    ff (IQ, IQN) { clocked_on : "!CK"; next_state : "!D"; }
    pin (CK, D) { direction : input; }
    pin (QN) { direction : output; function : IQN; }
  }
  cell (bank) {
    ff_bank (IQ, IQN, 2) { clocked_on : CK; next_state : D; }
    pin (CK) { direction : input; }
    bundle (D) { members (D0, D1); direction : input; }
    bundle (Q) { members (Q0, Q1); direction : output; function : IQ; }
  }
  cell (transparent) {
    latch (IQ, IQN) { enable : G; data_in : D; clear : R; }
    pin (G, D, R) { direction : input; }
    pin (Q) { direction : output; function : IQ; }
  }
  cell (gate) {
    statetable ("CK E T", "M") { table : "L L L : - : L, L H - : - : H, L - H : - : H, H - - : - : N"; }
    pin (CK, E, T) { direction : input; }
    pin (M) { direction : internal; internal_node : M; }
    pin (GCK) { direction : output; state_function : "CK * M"; }
  }
  cell (driver) { pin (A, EN) { direction : input; } pin (Y) { direction : output; function : A; three_state : "!EN"; } }
  cell (decap) { pg_pin (VPWR) { pg_type : primary_power; } }
  cell (memory) { pin (Q) { direction : output; } }
  cell (edges) { statetable ("CK", "M") { table : "R : - : H"; } pin (CK) { direction : input; }
    pin (Q) { direction : output; internal_node : M; } }
  cell (circle) { pin (Y) { direction : output; function : "!Y"; } }
}
`;
