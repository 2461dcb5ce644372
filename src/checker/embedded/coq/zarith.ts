// Zarith's arithmetic, on BigInt. The build's own is linked with a GMP of another word size, and is wrong from 2^32
// on. Coq uses it to read and print primitive integers and floats, and in lia, nia and nsatz.
import type { CFunction } from '../runtime/binary.js';
import type { Machine } from '../runtime/machine.js';

const signBit = 0x80000000;
const smallLimit = 1n << 30n;

const abs = (x: bigint): bigint => (x < 0n ? -x : x);
const floorDivide = (x: bigint, y: bigint): bigint => x / y - (x % y !== 0n && x < 0n !== y < 0n ? 1n : 0n);

function gcd(x: bigint, y: bigint): bigint {
  while (y !== 0n) [x, y] = [y, x % y];
  return abs(x);
}

/** A `Z.t` is an OCaml `int` if it fits, and else a custom block: its sign and size, then 32-bit digits, low first. */
function representation(machine: Machine) {
  function read(value: number): bigint {
    if (value & 1) return BigInt(value >> 1);
    const head = machine.memory.readUInt32LE((value >>> 0) + 4);
    const digits = machine.memory.subarray((value >>> 0) + 8).subarray(0, 4 * (head % signBit));
    const magnitude = BigInt(`0x0${Buffer.from(digits).reverse().toString('hex')}`);
    return head >= signBit ? -magnitude : magnitude;
  }

  function write(number: bigint): number {
    if (number >= -smallLimit && number < smallLimit) return Number(number) * 2 + 1;
    const hex = abs(number).toString(16);
    const size = Math.ceil(hex.length / 8);
    const value = machine.call('caml_alloc_custom', machine.addressOf('ml_z_custom_ops'), 4 + 4 * size, 0, 1);
    machine.memory.writeUInt32LE(size + (number < 0n ? signBit : 0), value + 4);
    machine.memory.set(Buffer.from(hex.padStart(8 * size, '0'), 'hex').reverse(), value + 8);
    return value;
  }

  /** The pair is a root while its members are allocated. */
  function writePair(numbers: readonly [bigint, bigint]): number {
    const cell = machine.call('malloc', 4);
    const pair = machine.call('caml_alloc_tuple', 2);
    machine.memory.writeUInt32LE(pair, cell);
    machine.call('caml_register_global_root', cell);
    for (const [index, number] of numbers.entries()) {
      const member = write(number);
      machine.call('caml_modify', machine.memory.readUInt32LE(cell) + 4 * index, member);
    }
    const moved = machine.memory.readUInt32LE(cell);
    machine.call('caml_remove_global_root', cell);
    machine.call('free', cell);
    return moved;
  }

  return { read, write, writePair };
}

export function zarithPrimitives(machine: Machine): Record<string, CFunction> {
  const { read, write, writePair } = representation(machine);
  const invalid = (name: string): never => machine.call('caml_invalid_argument', machine.allocateString(name)) as never;
  const divisor = (y: bigint): bigint => (y === 0n ? (machine.call('caml_raise_zero_divide') as never) : y);
  const count = (y: bigint): bigint => (y < 0n ? invalid('Z: negative count') : y);
  const unary = (operation: (x: bigint) => bigint) => (x: number) => write(operation(read(x)));
  const binary = (operation: (x: bigint, y: bigint) => bigint) => (x: number, y: number) =>
    write(operation(read(x), read(y)));
  return {
    ml_z_succ: unary((x) => x + 1n),
    ml_z_pred: unary((x) => x - 1n),
    ml_z_lognot: unary((x) => ~x),
    ml_z_add: binary((x, y) => x + y),
    ml_z_sub: binary((x, y) => x - y),
    ml_z_mul: binary((x, y) => x * y),
    ml_z_div: binary((x, y) => x / divisor(y)),
    ml_z_divexact: binary((x, y) => x / divisor(y)),
    ml_z_rem: binary((x, y) => x % divisor(y)),
    ml_z_fdiv: binary((x, y) => floorDivide(x, divisor(y))),
    ml_z_cdiv: binary((x, y) => -floorDivide(-x, divisor(y))),
    ml_z_div_rem: (x, y) => writePair([read(x) / divisor(read(y)), read(x) % read(y)]),
    ml_z_gcd: binary(gcd),
    ml_z_pow: binary((x, y) => x ** count(y)),
    ml_z_shift_left: binary((x, y) => x << count(y)),
    ml_z_shift_right: binary((x, y) => x >> count(y)),
    ml_z_shift_right_trunc: binary((x, y) => x / (1n << count(y))),
    ml_z_logand: binary((x, y) => x & y),
    ml_z_logor: binary((x, y) => x | y),
    ml_z_logxor: binary((x, y) => x ^ y),
    ml_z_compare: binary((x, y) => BigInt(Number(x > y) - Number(x < y))),
    ml_z_equal: binary((x, y) => BigInt(x === y)),
    ml_z_of_substring_base(base, string, start, length) {
      const from = (string >>> 0) + (start >> 1);
      return write(parse(machine.memory.toString('latin1', from, from + (length >> 1)), base >> 1) ?? invalid('Z'));
    },
    ml_z_format(format, value) {
      const text = print(machine.readString(format), read(value)) ?? invalid('Z.format');
      const string = machine.call('caml_alloc_string', text.length);
      machine.memory.write(text, string, text.length);
      return string;
    },
  };
}

const prefixes: Record<number, string> = { 0: '', 2: '0b', 8: '0o', 10: '', 16: '0x' };

/** With base 0, a prefix such as `0x` gives the base. */
function parse(text: string, base: number): bigint | undefined {
  try {
    const magnitude = BigInt(prefixes[base] + text.replace(/^[+-]|_/g, ''));
    return text.startsWith('-') ? -magnitude : magnitude;
  } catch {
    return undefined;
  }
}

/** The formats that Coq uses. */
function print(format: string, number: bigint): string | undefined {
  if (format === '%d') return number.toString();
  if (format === '%x') return number.toString(16);
  return format === '%#x' ? number.toString(16).replace(/^-?/, '$&0x') : undefined;
}
