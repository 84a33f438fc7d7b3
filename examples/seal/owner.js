// A data owner who uses Microsoft SEAL alone: Hermes gets the public keys and ciphertexts, and only evaluates.
// docs/seal.md describes the slots and the JSON that this script relies on.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');
const loadSeal = require('node-seal');

const USAGE = `usage: node owner.js keygen DIR [default|large]
       node owner.js encrypt DIR [pack|scalar|factor]   integers in, SEAL ciphertexts out
       node owner.js decrypt DIR                        JSON from "hermes seal unwrap" in, numbers out`;
const DEGREES = { default: 8192, large: 16384 };
const FACTOR_PRIMES = [
  16381, 16369, 16363, 16361, 16349, 16339, 16333, 16319, 16301, 16273, 16267, 16253, 16249, 16231, 16229, 16223,
].map(BigInt);

const centre = (x, m) => ((((x + m / 2n) % m) + m) % m) - m / 2n;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0n);
const lines = () => readline.createInterface({ input: process.stdin, crlfDelay: Infinity });

function check(holds, message = 'the ciphertext does not decrypt: it was altered, or made wrongly or under another key; do not retry (docs/security.md)') {
  if (!holds) throw new Error(message);
}

/** The integer nearest to zero that has these residues, by the Chinese remainder theorem. */
function combine(residues, moduli) {
  const inverse = (a, m) => (a === 1n ? 1n : (1n + m * (a - inverse(m % a, a))) / a);
  let value = 0n;
  let product = 1n;
  moduli.forEach((m, i) => {
    value += product * centre((residues[i] - value) * inverse(product % m, m), m);
    product *= m;
  });
  return value;
}

function decimal(unscaled, scale) {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0');
  return (unscaled < 0n ? '-' : '') + (scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}

function keygen(seal, dir, set = 'default') {
  check(Object.hasOwn(DEGREES, set), USAGE);
  const parameters = seal.EncryptionParameters(seal.SchemeType.bfv);
  parameters.setPolyModulusDegree(DEGREES[set]);
  parameters.setCoeffModulus(seal.CoeffModulus.BFVDefault(DEGREES[set]));
  parameters.setPlainModulus(seal.PlainModulus.Batching(DEGREES[set], 60));
  const generator = seal.KeyGenerator(seal.Context(parameters));
  fs.mkdirSync(dir, { recursive: true });
  // The flag "wx" never overwrites: all data under a replaced key would be lost.
  const save = (name, object, mode = 0o644) =>
    fs.writeFileSync(path.join(dir, `${name}.seal`), object.saveArray(seal.ComprModeType.none), { flag: 'wx', mode });
  save('parameters', parameters);
  save('secret', generator.secretKey(), 0o600);
  save('public', generator.createPublicKey());
  save('relin', generator.createRelinKeys());
  save('galois', generator.createGaloisKeys());
}

/** The context of a key folder. There are two rows of n slots, each modulo t. */
function open(seal, dir) {
  const read = (name) => fs.readFileSync(path.join(dir, `${name}.seal`));
  const parameters = seal.EncryptionParameters();
  parameters.loadArray(read('parameters'));
  const context = seal.Context(parameters);
  const key = (name, object) => {
    object.loadArray(context, read(name));
    return object;
  };
  const encoder = seal.BatchEncoder(context);
  return { context, key, encoder, n: encoder.slotCount / 2, t: parameters.plainModulus.value };
}

async function encrypt(seal, dir, kind = 'pack') {
  check(['pack', 'scalar', 'factor'].includes(kind), USAGE);
  const { context, key, encoder, n, t } = open(seal, dir);
  const encryptor = seal.Encryptor(context, key('public', seal.PublicKey()));
  const values = [];
  for await (const line of lines()) {
    const value = /^\s*[-+]?\d+\s*$/.test(line) ? BigInt(line) : null;
    check(value !== null && value >= -(2n ** 63n) && value < 2n ** 64n, `line ${values.length + 1} is no 64-bit integer`);
    values.push(value);
  }
  const [plaintext, ciphertext] = [seal.PlainText(), seal.CipherText()];
  const step = kind === 'pack' ? n - 1 : 1;
  for (let start = 0; start < values.length; start += step) {
    const slots = new Array(2 * n).fill(0n);
    values.slice(start, start + step).forEach((value, slot) => {
      slots[slot] = value;
      if (kind === 'factor') FACTOR_PRIMES.forEach((prime, i) => (slots[1 + i] = centre(value, prime)));
      else slots[n + slot] = BigInt.asIntN(32, value);
    });
    if (kind === 'pack') {
      slots[n - 1] = sum(slots.slice(0, n));
      slots[2 * n - 1] = sum(slots.slice(n));
    }
    encoder.encode(BigInt64Array.from(slots, (slot) => centre(slot, t)), plaintext);
    encryptor.encrypt(plaintext, ciphertext);
    console.log(ciphertext.save(seal.ComprModeType.zstd));
  }
}

async function decrypt(seal, dir) {
  const { context, key, encoder, n, t } = open(seal, dir);
  const decryptor = seal.Decryptor(context, key('secret', seal.SecretKey()));
  const [plaintext, ciphertext] = [seal.PlainText(), seal.CipherText()];

  function slotsOf(part) {
    ciphertext.load(context, part.ciphertext);
    // SEAL decrypts anything without complaint. Garbage has no noise budget, and Hermes promises some.
    check(decryptor.invariantNoiseBudget(ciphertext) > part.noiseBudget);
    decryptor.decrypt(ciphertext, plaintext);
    return Array.from(encoder.decodeBigInt(plaintext));
  }

  function integer(residues, moduli, weight, degree = 1) {
    const value = combine(residues, moduli);
    const limit = BigInt(weight) << BigInt(64 * degree);
    check(-limit < value && value < limit);
    return value;
  }

  const amount = (rows, weight) => integer(rows, [t, 2n ** 32n], weight);
  const at = (slots, slot) => [slots[slot], slots[n + slot]];
  const payload = (slots) => [0, n].map((row) => centre(sum(slots.slice(row, row + n - 1)), t));

  function readPart(part) {
    const slots = slotsOf(part);
    if (part.reading === 'factor') return integer(slots, [t, ...FACTOR_PRIMES], part.weight, part.degree);
    return amount(part.reading === 'payload' ? payload(slots) : at(slots, n - 1), part.weight);
  }

  function readPack(pack) {
    const segments = pack.segments.map((segment) => {
      const slots = slotsOf(segment);
      check(String(payload(slots)) === String(at(slots, n - 1)));
      check(slots.every((value, i) => value === 0n || i % n < segment.used || i % n === n - 1));
      return slots;
    });
    return pack.slotMap.flatMap(({ segment, slot, length }) =>
      Array.from({ length }, (_, i) => amount(at(segments[segment], slot + i), pack.weight)),
    );
  }

  for await (const line of lines()) {
    const value = JSON.parse(line);
    if (value === null) {
      console.log('NULL');
    } else if (value.kind === 'pack') {
      console.log(readPack(value).map((number) => decimal(number, value.scale)).join(','));
    } else {
      const terms = value.parts.map((part) => readPart(part) * 10n ** BigInt(value.scale - part.scale));
      console.log(decimal(sum(terms), value.scale));
    }
  }
}

async function main([step, dir, ...rest]) {
  const steps = { keygen, encrypt, decrypt };
  check(Object.hasOwn(steps, step) && dir, USAGE);
  await steps[step](await loadSeal(), dir, ...rest);
}

main(process.argv.slice(2)).catch((error) => {
  console.error(error.message);
  process.stdin.destroy();
  process.exitCode = 1;
});
