/** Whether a line may end at `at`, between `unit` and `next`, given whether UAX #14 allows it. @inline */
export function breaksBetween(_text: usize, _at: i32, _unit: u32, _next: u32, allowed: bool): bool {
  return allowed;
}
