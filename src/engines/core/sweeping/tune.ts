const T = memory.data<i32>([30, 100000, 30, 12, 30, 64, 92, 4, 0, 50, 6, 0]);
export function tune(i: i32): i32 {
  return load<i32>(T + 4 * i);
}
export function setTune(i: i32, v: i32): void {
  store<i32>(T + 4 * i, v);
}
