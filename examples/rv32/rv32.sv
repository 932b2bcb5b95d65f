// An RV32I core with five stages: fetch, read (r_), execute (x_), memory (m_) and write-back (w_).
//
// It starts at address 0 with every register 0. FENCE does nothing. ECALL, EBREAK, an illegal encoding, a misaligned
// access and a jump to a misaligned address all do the same: they raise `trap`, write nothing, and go to TRAP_PC.
module rv32 #(
    parameter logic [31:0] TRAP_PC = 32'h100
) (
    input  logic clk,
    input  logic rst,
    output logic trap,

    // The instruction memory answers in the next cycle.
    output logic [31:0] imem_addr,
    input  logic [31:0] imem_data,

    // An access to the data memory is held until `dmem_ready`, and the whole pipeline waits with it.
    output logic        dmem_valid,
    output logic        dmem_write,
    output logic [31:0] dmem_addr,
    output logic [ 3:0] dmem_lanes,  // the bytes of the word that are read or written
    output logic [31:0] dmem_wdata,
    input  logic        dmem_ready,
    input  logic [31:0] dmem_rdata
);
  localparam logic [6:0] LOAD = 7'h03, FENCE = 7'h0f, OP_IMM = 7'h13, AUIPC = 7'h17, STORE = 7'h23;
  localparam logic [6:0] OP = 7'h33, LUI = 7'h37, BRANCH = 7'h63, JALR = 7'h67, JAL = 7'h6f;

  logic [31:0] regs[1:31];

  // What each stage holds. An instruction that writes no register has an `rd` of 0.
  logic [31:0] r_pc;
  logic x_valid;
  logic [31:0] x_pc, x_instr, x_src1, x_src2;
  logic m_load;
  logic [2:0] m_funct3;
  logic [4:0] m_rd, w_rd;
  logic [31:0] m_value, m_result, w_result;

  // Execute: decoding.
  logic [6:0] opcode, funct7;
  logic [4:0] rs1, rs2, rd;
  logic [2:0] funct3;
  assign {funct7, rs2, rs1, funct3, rd, opcode} = x_instr;

  logic legal;
  always_comb
    case (opcode)
      LUI, AUIPC, JAL: legal = 1'b1;
      JALR, FENCE: legal = funct3 == 0;
      BRANCH: legal = funct3[2:1] != 2'b01;
      LOAD: legal = funct3[1:0] != 2'b11 && funct3 != 3'b110;
      STORE: legal = funct3 < 3;
      OP_IMM: legal = funct3[1:0] != 2'b01 || funct7 == 0 || funct7 == 7'h20 && funct3[2];
      OP: legal = funct7 == 0 || funct7 == 7'h20 && (funct3 == 0 || funct3 == 5);
      default: legal = 1'b0;
    endcase

  wire sign = x_instr[31];
  wire [31:0] imm_i = {{20{sign}}, funct7, rs2};
  wire [31:0] imm_s = {{20{sign}}, funct7, rd};
  wire [31:0] imm_b = {{20{sign}}, rd[0], funct7[5:0], rd[4:1], 1'b0};
  wire [31:0] imm_u = {x_instr[31:12], 12'b0};
  wire [31:0] imm_j = {{12{sign}}, rs1, funct3, rs2[0], funct7[5:0], rs2[4:1], 1'b0};

  // Execute: forwarding. A load's data comes too late to be forwarded from the memory stage.
  logic [31:0] src1, src2;
  always_comb begin
    src1 = x_src1;
    src2 = x_src2;
    if (w_rd != 0 && w_rd == rs1) src1 = w_result;
    if (w_rd != 0 && w_rd == rs2) src2 = w_result;
    if (m_rd != 0 && m_rd == rs1) src1 = m_value;
    if (m_rd != 0 && m_rd == rs2) src2 = m_value;
  end

  // Execute: one adder also subtracts and compares, and one shifter goes both ways.
  function automatic logic [31:0] reversed(input logic [31:0] word);
    for (int i = 0; i < 32; i++) reversed[i] = word[31-i];
  endfunction

  wire computes = opcode == OP || opcode == OP_IMM;
  wire subtracts = opcode == BRANCH || computes && funct3[1] || opcode == OP && funct7[5];
  wire [31:0] operand = opcode == OP || opcode == BRANCH ? src2 : opcode == STORE ? imm_s : imm_i;
  wire [32:0] sum = {1'b0, src1} + {1'b0, operand ^ {32{subtracts}}} + 33'(subtracts);
  wire below = !sum[32];
  wire less = src1[31] == operand[31] ? below : src1[31];
  wire [32:0] unshifted = {funct7[5] && src1[31], funct3[2] ? src1 : reversed(src1)};
  wire [31:0] shifted = 32'($signed(unshifted) >>> operand[4:0]);
  wire [31:0] relative = x_pc + (opcode == JAL ? imm_j : opcode == BRANCH ? imm_b : imm_u);

  logic [31:0] value;
  always_comb
    case (opcode)
      LUI: value = imm_u;
      AUIPC: value = relative;
      JAL, JALR: value = r_pc;
      LOAD, STORE: value = sum[31:0];
      default:
      case (funct3)
        3'd0: value = sum[31:0];
        3'd1: value = reversed(shifted);
        3'd2: value = 32'(less);
        3'd3: value = 32'(below);
        3'd4: value = src1 ^ operand;
        3'd5: value = shifted;
        3'd6: value = src1 | operand;
        3'd7: value = src1 & operand;
      endcase
    endcase

  // Execute: jumps and traps.
  wire condition = (funct3[2] ? (funct3[1] ? below : less) : src1 == src2) ^ funct3[0];
  wire jumps = opcode == JAL || opcode == JALR || opcode == BRANCH && condition;
  wire [31:0] target = opcode == JALR ? {sum[31:1], 1'b0} : relative;
  wire accesses = opcode == LOAD || opcode == STORE;
  wire misaligned = jumps && target[1] || accesses && (sum[1:0] & {funct3[1], |funct3[1:0]}) != 0;
  wire faults = !legal || misaligned;
  wire commits = x_valid && !faults;
  wire writes = commits && opcode != BRANCH && opcode != STORE && opcode != FENCE;
  wire redirect = x_valid && (jumps || faults);

  // Read. An instruction that needs what a load is about to fetch stays here for one more cycle.
  wire [6:0] r_opcode = imem_data[6:0];
  wire [4:0] r_rs1 = imem_data[19:15], r_rs2 = imem_data[24:20];
  wire needs_rs1 = r_opcode != LUI && r_opcode != AUIPC && r_opcode != JAL;
  wire needs_rs2 = r_opcode == OP || r_opcode == BRANCH || r_opcode == STORE;
  wire needs_rd = needs_rs1 && r_rs1 == rd || needs_rs2 && r_rs2 == rd;
  wire interlock = x_valid && opcode == LOAD && rd != 0 && needs_rd;

  // Fetch. To keep an instruction in the read stage, it is fetched again.
  wire waiting = dmem_valid && !dmem_ready;
  always_comb
    if (rst) imem_addr = 0;
    else if (waiting) imem_addr = r_pc;
    else if (redirect) imem_addr = faults ? TRAP_PC : target;
    else imem_addr = interlock ? r_pc : r_pc + 4;

  // Memory.
  wire [15:0] half = m_value[1] ? dmem_rdata[31:16] : dmem_rdata[15:0];
  wire [7:0] octet = m_value[0] ? half[15:8] : half[7:0];
  wire fill = !m_funct3[2] && (m_funct3[0] ? half[15] : octet[7]);
  wire [31:0] loaded = m_funct3[1] ? dmem_rdata : m_funct3[0] ? {{16{fill}}, half} : {{24{fill}}, octet};
  assign m_result = m_load ? loaded : m_value;
  assign dmem_write = !m_load;
  assign dmem_addr = {m_value[31:2], 2'b00};
  assign dmem_lanes = (m_funct3[1] ? 4'b1111 : m_funct3[0] ? 4'b0011 : 4'b0001) << m_value[1:0];

  always_ff @(posedge clk) begin
    r_pc <= imem_addr;
    trap <= 1'b0;
    if (!waiting) begin
      x_valid <= !redirect && !interlock;
      x_pc <= r_pc;
      x_instr <= imem_data;
      x_src1 <= r_rs1 == 0 ? 0 : r_rs1 == w_rd ? w_result : regs[r_rs1];
      x_src2 <= r_rs2 == 0 ? 0 : r_rs2 == w_rd ? w_result : regs[r_rs2];

      trap <= x_valid && faults;
      m_rd <= writes ? rd : 0;
      m_value <= value;
      m_funct3 <= funct3;
      m_load <= commits && opcode == LOAD;
      dmem_valid <= commits && accesses;
      dmem_wdata <= funct3[1] ? src2 : funct3[0] ? {2{src2[15:0]}} : {4{src2[7:0]}};

      w_rd <= m_rd;
      w_result <= m_result;

      if (w_rd != 0) regs[w_rd] <= w_result;
    end
    if (rst) begin
      {x_valid, x_instr, x_src1, x_src2} <= 0;
      {trap, m_load, dmem_valid, m_rd, w_rd} <= 0;
      for (int i = 1; i < 32; i++) regs[i] <= 0;
    end
  end
endmodule
