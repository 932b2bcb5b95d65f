/** Boolean functions of up to six pins, as the 64 bits of an integer: bit m is the value on minterm m. */

export const PINS = 6;

/** At `4 * pin + value`: the minterms that agree with a pin's value, which is 0, 1, or 2 for none. */
// prettier-ignore
const AGREEING = memory.data<u32>([
  0x55555555, 0x55555555, 0xaaaaaaaa, 0xaaaaaaaa, 0xffffffff, 0xffffffff, 0, 0,
  0x33333333, 0x33333333, 0xcccccccc, 0xcccccccc, 0xffffffff, 0xffffffff, 0, 0,
  0x0f0f0f0f, 0x0f0f0f0f, 0xf0f0f0f0, 0xf0f0f0f0, 0xffffffff, 0xffffffff, 0, 0,
  0x00ff00ff, 0x00ff00ff, 0xff00ff00, 0xff00ff00, 0xffffffff, 0xffffffff, 0, 0,
  0x0000ffff, 0x0000ffff, 0xffff0000, 0xffff0000, 0xffffffff, 0xffffffff, 0, 0,
  0xffffffff, 0, 0, 0xffffffff, 0xffffffff, 0xffffffff, 0, 0,
], 8);

export function agreeing(pin: i32, value: u8): u64 {
  return load<u64>((usize(pin) << 5) + (usize(value) << 3), AGREEING);
}

/** All ones if `bit` is 1, and all zeros if it is 0. */
export function spread(bit: i32): u64 {
  return u64(-i64(bit));
}

export function dependsOn(table: u64, pin: i32): bool {
  return ((table ^ (table >> u64(1 << pin))) & agreeing(pin, 0)) !== 0;
}

/** The function that reads pin `to` wherever it read pin `from`. */
export function redirectPin(table: u64, from: i32, to: i32): u64 {
  const shift = u64(1 << from);
  const high = table & agreeing(from, 1);
  const low = table & agreeing(from, 0);
  return ((high | (high >> shift)) & agreeing(to, 1)) | ((low | (low << shift)) & agreeing(to, 0));
}
