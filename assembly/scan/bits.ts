// Bit tricks that the kernels share. A bitmap in memory has its least significant bit first.

/** @inline */
export function isSurrogate(code: u32): bool {
  return code >> 11 === 0x1b;
}

/** @inline */
export function hasBit(bitmap: usize, index: u32): bool {
  return ((<u32>load<u8>(bitmap + (index >> 3)) >> (index & 7)) & 1) !== 0;
}

/** @inline */
export function setBit(bitmap: usize, index: u32): void {
  store<u8>(bitmap + (index >> 3), <u32>load<u8>(bitmap + (index >> 3)) | (1 << (index & 7)));
}

/** @inline */
export function clearBit(bitmap: usize, index: u32): void {
  store<u8>(bitmap + (index >> 3), <u32>load<u8>(bitmap + (index >> 3)) & ~(1 << (index & 7)));
}

/** Sets the 32 bytes of a 256-bit map to `byte`. memory.fill would be a call out of WebAssembly. @inline */
export function fill256(bitmap: usize, byte: i8): void {
  v128.store(bitmap, i8x16.splat(byte));
  v128.store(bitmap, i8x16.splat(byte), 16);
}

const SPLAT_SOURCE = memory.data(2);

/** A splat to use in a loop. V8 repeats a computed one on every turn, but keeps a loaded one in a register. @inline */
export function heldSplat(lane: u32): v128 {
  store<u16>(SPLAT_SOURCE, lane);
  return v128.load16_splat(SPLAT_SOURCE);
}

/** How many of a block's 16 lanes come before the first one set in `lanes`, in the direction of travel. @inline */
export function lanesBefore(lanes: i32, backward: bool): i32 {
  return backward ? clz(lanes) - 16 : ctz(lanes);
}
