// Microsoft SEAL as a server for the tests: one JSON request a line in, one JSON answer a line out.
// Every request names a key folder, so SEAL treats its own keys and those of Hermes alike.
'use strict';
const fs = require('node:fs');
const path = require('node:path');
const readline = require('node:readline');

async function main() {
  const seal = await require(path.resolve(process.argv[2], 'node_modules/node-seal'))();
  const none = seal.ComprModeType.none;
  const types = { secret: seal.SecretKey, public: seal.PublicKey, relin: seal.RelinKeys, galois: seal.GaloisKeys };
  const folders = new Map();

  function open(dir) {
    if (!folders.has(dir)) {
      const read = (name) => fs.readFileSync(path.join(dir, `${name}.seal`));
      const parameters = seal.EncryptionParameters();
      parameters.loadArray(read('parameters'));
      const context = seal.Context(parameters, true, seal.SecurityLevel.tc128);
      const objects = { parameters };
      const key = (name) => {
        if (!objects[name]) {
          objects[name] = types[name]();
          objects[name].loadArray(context, read(name));
        }
        return objects[name];
      };
      const encoder = seal.BatchEncoder(context);
      const encode = (slots) => encoder.encode(BigInt64Array.from(slots, BigInt));
      const load = (text) => {
        const ciphertext = seal.CipherText();
        ciphertext.load(context, text);
        return ciphertext;
      };
      folders.set(dir, { context, key, encoder, encode, load, evaluator: seal.Evaluator(context) });
    }
    return folders.get(dir);
  }

  function parameters(degree, plainBits) {
    const made = seal.EncryptionParameters(seal.SchemeType.bfv);
    made.setPolyModulusDegree(degree);
    made.setCoeffModulus(seal.CoeffModulus.BFVDefault(degree));
    made.setPlainModulus(seal.PlainModulus.Batching(degree, plainBits));
    return made;
  }

  const generator = (dir) => seal.KeyGenerator(open(dir).context, open(dir).key('secret'));
  const encryptor = (dir) => seal.Encryptor(open(dir).context, open(dir).key('public'), open(dir).key('secret'));

  const operations = {
    keygen(dir, degree, steps) {
      const made = parameters(degree, 60);
      const keys = seal.KeyGenerator(seal.Context(made));
      const objects = {
        parameters: made,
        secret: keys.secretKey(),
        public: keys.createPublicKey(),
        relin: keys.createRelinKeys(),
        galois: keys.createGaloisKeys(Int32Array.from(steps)),
      };
      for (const [name, object] of Object.entries(objects)) {
        fs.writeFileSync(path.join(dir, `${name}.seal`), object.saveArray(none));
        object.delete();
      }
      return true;
    },
    parameters: (dir, degree, plainBits) => parameters(degree, plainBits).save(none),
    parmsIds: (dir) =>
      [open(dir).context.keyParmsId, open(dir).context.firstParmsId].map((id) =>
        Buffer.from(BigUint64Array.from(id.values).buffer).toString('hex'),
      ),
    save: (dir, name, compression) => open(dir).key(name).save(seal.ComprModeType[compression]),
    resave: (dir, text, compression) => open(dir).load(text).save(seal.ComprModeType[compression]),
    seededKey: (dir, method) => generator(dir)[method]().save(none),
    encrypt: (dir, method, slots) => encryptor(dir)[method](open(dir).encode(slots)).save(none),
    decrypt(dir, text) {
      const { context, key, encoder, load } = open(dir);
      const decryptor = seal.Decryptor(context, key('secret'));
      const ciphertext = load(text);
      return {
        slots: Array.from(encoder.decodeBigInt(decryptor.decrypt(ciphertext)), String),
        budget: decryptor.invariantNoiseBudget(ciphertext),
      };
    },
    rotate(dir, text, steps) {
      const { evaluator, key, load } = open(dir);
      return evaluator.rotateRows(load(text), steps, key('galois')).save(none);
    },
    multiply(dir, a, b) {
      const { evaluator, key, load } = open(dir);
      return evaluator.relinearize(evaluator.multiply(load(a), load(b)), key('relin')).save(none);
    },
    apply: (dir, method, text) => open(dir).evaluator[method](open(dir).load(text)).save(none),
  };

  for await (const line of readline.createInterface({ input: process.stdin })) {
    const [operation, ...operands] = JSON.parse(line);
    try {
      console.log(JSON.stringify({ result: operations[operation](...operands) }));
    } catch (error) {
      console.log(JSON.stringify({ error: String(error.message ?? error) }));
    }
  }
}

main();
