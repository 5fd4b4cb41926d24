// A plugin of the HDF5 library that unpacks h5py's LZF chunks. It runs in the library's own memory, so it has no static data.

import { free, malloc } from "./env";
import { lzfFilter as filterPointer } from "./GOT.func";

const FILTER_ID = 32000;
const REVERSE: u32 = 0x100;

/**
 * A control byte below 32 is followed by that many literal bytes and one more. Any other copies earlier output: its top
 * three bits are the length less two, continued in a further byte if they are 7, and the rest and the last byte are the
 * distance less one.
 * @param target If it is 0, the bytes are only counted.
 * @returns The length of the output, or 0 if the input is damaged.
 */
function unpack(source: usize, bytes: usize, target: usize): usize {
  let at: usize = 0;
  let written: usize = 0;
  while (at < bytes) {
    const control = <usize>load<u8>(source + at++);
    if (control < 32) {
      if (control + 1 > bytes - at) return 0;
      if (target) memory.copy(target + written, source + at, control + 1);
      at += control + 1;
      written += control + 1;
    } else {
      let length = (control >> 5) + 2;
      if (bytes - at < <usize>(length === 9 ? 2 : 1)) return 0;
      if (length === 9) length += <usize>load<u8>(source + at++);
      const distance = ((control & 31) << 8) + <usize>load<u8>(source + at++) + 1;
      if (distance > written) return 0;
      if (target) {
        for (let to = target + written; to < target + written + length; to++)
          store<u8>(to, load<u8>(to - distance));
      }
      written += length;
    }
    if (written > <usize>i32.MAX_VALUE) return 0;
  }
  return written;
}

/** An H5Z_func_t: it replaces the buffer and returns the length of its content, or 0 on failure. */
export function lzfFilter(
  flags: u32,
  _parameterCount: usize,
  _parameters: usize,
  bytes: usize,
  sizeAddress: usize,
  bufferAddress: usize,
): usize {
  const source = load<usize>(bufferAddress);
  const length = flags & REVERSE ? unpack(source, bytes, 0) : 0;
  const target = length ? malloc(length) : 0;
  if (!target) return 0;
  unpack(source, bytes, target);
  free(source);
  store<usize>(bufferAddress, target);
  store<usize>(sizeAddress, length);
  return length;
}

/** H5PL_TYPE_FILTER */
export function H5PLget_plugin_type(): i32 {
  return 0;
}

/** An H5Z_class2_t: version, id, has an encoder, has a decoder, name, can_apply, set_local, filter. */
export function H5PLget_plugin_info(): usize {
  const info = malloc(32);
  memory.fill(info, 0, 32);
  store<i32>(info, 1);
  store<i32>(info, FILTER_ID, 4);
  store<i32>(info, 1, 12);
  store<usize>(info, filterPointer, 28);
  return info;
}
