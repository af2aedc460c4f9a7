// Reads the generator's packed numbers in sequence: seven bits a byte, low bits first.

let cursor: usize = 0;

export function readFrom(address: usize): void {
  cursor = address;
}

export function readUnsigned(): u32 {
  let value: u32 = 0;
  let byte: u32 = 128;
  for (let shift: u32 = 0; byte >= 128; shift += 7) {
    byte = load<u8>(cursor++);
    value |= (byte & 127) << shift;
  }
  return value;
}

/** The sign is the lowest bit. */
export function readSigned(): i32 {
  const value = readUnsigned();
  return (value >> 1) ^ -(value & 1);
}
