// Times node-seal on the operations of KernelBenchmark, and prints the microseconds of each run as JSON.
const assert = require('node:assert');

require('node-seal')().then((seal) => {
  const degree = 8192;
  const runs = Number(process.argv[1]);
  const parameters = seal.EncryptionParameters(seal.SchemeType.bfv);
  parameters.setPolyModulusDegree(degree);
  parameters.setCoeffModulus(seal.CoeffModulus.BFVDefault(degree));
  parameters.setPlainModulus(seal.PlainModulus.Batching(degree, 60));
  const context = seal.Context(parameters);
  const keys = seal.KeyGenerator(context);
  const relin = keys.createRelinKeys();
  const galois = keys.createGaloisKeys(Int32Array.of(1));
  const encoder = seal.BatchEncoder(context);
  const encryptor = seal.Encryptor(context, keys.createPublicKey());
  const decryptor = seal.Decryptor(context, keys.secretKey());
  const evaluator = seal.Evaluator(context);

  const slots = BigInt64Array.from({ length: degree }, (_, i) => BigInt(i * 1000));
  // Hermes' slots have 60 bits, and node-seal passes such numbers as text. Its 32-bit calls do not pay for that.
  const narrow = Int32Array.from(slots, Number);
  const squares = slots.map((x) => x * x);
  const rotated = slots.map((_, i) => slots[(i & (degree / 2)) + ((i + 1) % (degree / 2))]);
  const plain = encoder.encode(slots);
  const [first, second] = [encryptor.encrypt(plain), encryptor.encrypt(plain)];
  const [scratch, result] = [seal.PlainText(), seal.CipherText()];
  const decrypt = (ciphertext) => {
    decryptor.decrypt(ciphertext, scratch);
    return encoder.decodeBigInt(scratch, true);
  };

  const operations = {
    encrypt: [slots, () => { encoder.encode(slots, scratch); encryptor.encrypt(scratch, result); }],
    decrypt: [slots, () => decrypt(first)],
    encrypt32: [slots, () => { encoder.encode(narrow, scratch); encryptor.encrypt(scratch, result); }],
    decrypt32: [narrow, () => { decryptor.decrypt(first, scratch); return encoder.decode(scratch, true); }],
    plainProduct: [squares, () => { evaluator.multiplyPlain(first, plain, result); }],
    rotation: [rotated, () => { evaluator.rotateRows(first, 1, galois, result); }],
    product: [squares, () => { evaluator.multiply(first, second, result); evaluator.relinearize(result, relin, result); }],
  };
  const times = {};
  for (const [name, [expected, operation]] of Object.entries(operations)) {
    times[name] = [];
    for (let run = -runs; run < runs; run++) {
      const start = performance.now();
      const answer = operation();
      if (run >= 0) times[name].push((performance.now() - start) * 1000);
      assert.deepStrictEqual(answer ?? decrypt(result), expected);
    }
  }
  console.log(JSON.stringify(times));
});
