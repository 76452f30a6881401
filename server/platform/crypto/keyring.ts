import { createCipheriv, createDecipheriv, createHmac, randomBytes } from "node:crypto";
import { and, desc, eq, or, type SQL } from "drizzle-orm";
import { keys } from "../../../drizzle/schema/index.ts";
import type { Database } from "../db/database.ts";
import { build, type Write, write } from "../db/writes.ts";
import { OperatorError } from "../errors.ts";
import { publicRandomBytes } from "./random.ts";

const PURPOSES = ["vault", "secrets", "fingerprints", "tokens", "transit"] as const;
export type KeyPurpose = (typeof PURPOSES)[number];

/** They encrypt the data keys. `previous` is there only while the master key is being changed. */
export interface MasterKeys {
  current: Buffer;
  previous: Buffer | undefined;
}

export interface Keyring {
  /** AES-256-GCM under the purpose's current key. The result decrypts only with the same `context`. */
  encrypt(purpose: KeyPurpose, plaintext: string, context: string): Buffer;
  decrypt(purpose: KeyPurpose, encrypted: Buffer, context: string): string;
  /** HMAC-SHA256 under the purpose's current key. */
  mac(purpose: KeyPurpose, data: string | Buffer): Buffer;
  /** The current key itself, for a library that does its own cryptography. */
  secret(purpose: KeyPurpose): Buffer;
  /** The same of every version, newest first. */
  allSecrets(purpose: KeyPurpose): Buffer[];
  /** Of the current key. */
  version(purpose: KeyPurpose): number;
  /** Learns of the keys that another process has made. */
  reload(): Promise<void>;
  /** Makes new keys, and makes them current once `letNodesLoad` is over. Old ones go on decrypting what they encrypted. */
  renew(purposes: readonly KeyPurpose[], letNodesLoad: () => Promise<unknown>): Promise<void>;
  /** Encrypts every data key under the current master key. */
  rewrap(): Promise<void>;
}

const VERSION_BYTES = 2;
const IV_BYTES = 12;
const TAG_BYTES = 16;

function encryptWith(key: Buffer, plaintext: Buffer, context: string): Buffer {
  const iv = publicRandomBytes(IV_BYTES);
  const cipher = createCipheriv("aes-256-gcm", key, iv).setAAD(Buffer.from(context));
  return Buffer.concat([iv, cipher.update(plaintext), cipher.final(), cipher.getAuthTag()]);
}

function decryptWith(key: Buffer, encrypted: Buffer, context: string): Buffer {
  const decipher = createDecipheriv("aes-256-gcm", key, encrypted.subarray(0, IV_BYTES), { authTagLength: TAG_BYTES });
  decipher.setAAD(Buffer.from(context)).setAuthTag(encrypted.subarray(-TAG_BYTES));
  return Buffer.concat([decipher.update(encrypted.subarray(IV_BYTES, -TAG_BYTES)), decipher.final()]);
}

/** What an encrypted value starts with. */
export const versionMark = (version: number): Buffer => Buffer.of(version >> 8, version & 0xff);

interface KeyName {
  purpose: string;
  version: number;
}

const rowOf = ({ purpose, version }: KeyName): SQL | undefined =>
  and(eq(keys.purpose, purpose), eq(keys.version, version));

interface DataKey extends KeyName {
  isStaged: boolean;
  key: Buffer;
}

function unwrap({ current, previous }: MasterKeys, { purpose, wrapped }: typeof keys.$inferSelect): Buffer {
  for (const masterKey of previous ? [current, previous] : [current]) {
    try {
      return decryptWith(masterKey, wrapped, purpose);
    } catch {}
  }
  throw new OperatorError("the master key is not the one that this database was set up with (SLUICE_MASTER_KEY)");
}

/** Makes any data key that the database lacks, once the master key has proved right for the others. */
export async function openKeyring(db: Database, master: MasterKeys): Promise<Keyring> {
  /** Newest first. */
  let held: DataKey[] = [];
  let [begun, applied] = [0, 0];

  async function reload(): Promise<void> {
    const turn = ++begun;
    const rows = await db.orm.select().from(keys).orderBy(desc(keys.version));
    if (turn < applied) return;
    held = rows.map((row) => ({ ...row, key: find(row.purpose, row.version)?.key ?? unwrap(master, row) }));
    applied = turn;
  }

  const find = (purpose: string, version?: number): DataKey | undefined =>
    held.find(
      (each) => each.purpose === purpose && (version === undefined ? !each.isStaged : each.version === version),
    );

  function keyOf(purpose: KeyPurpose, version?: number): DataKey {
    const found = find(purpose, version);
    if (!found) throw new Error(`no ${purpose} key of version ${version}`);
    return found;
  }

  async function addKeys(names: KeyName[], isStaged: boolean): Promise<void> {
    const made = names.map(({ purpose, version }) => ({
      ...{ purpose, version, isStaged },
      wrapped: encryptWith(master.current, randomBytes(32), purpose),
    }));
    await db.orm.insert(keys).values(made).onConflictDoNothing();
    await reload();
  }

  await reload();
  const missing = PURPOSES.filter((purpose) => !find(purpose)).map((purpose) => ({ purpose, version: 1 }));
  if (missing.length > 0) await addKeys(missing, false);

  return {
    encrypt(purpose, plaintext, context) {
      const { version, key } = keyOf(purpose);
      return Buffer.concat([versionMark(version), encryptWith(key, Buffer.from(plaintext), context)]);
    },
    decrypt: (purpose, encrypted, context) =>
      decryptWith(keyOf(purpose, encrypted.readUInt16BE()).key, encrypted.subarray(VERSION_BYTES), context).toString(),
    mac: (purpose, data) => createHmac("sha256", keyOf(purpose).key).update(data).digest(),
    secret: (purpose) => keyOf(purpose).key,
    allSecrets: (purpose) => held.filter((each) => each.purpose === purpose).map(({ key }) => key),
    version: (purpose) => keyOf(purpose).version,
    reload,
    async renew(purposes, letNodesLoad) {
      await reload();
      // A key that a stopped rotation left staged has this same version, and is taken over.
      const next = purposes.map((purpose) => ({ purpose, version: keyOf(purpose).version + 1 }));
      await addKeys(next, true);
      await letNodesLoad();
      await db.orm
        .update(keys)
        .set({ isStaged: false })
        .where(or(...next.map(rowOf)));
      await reload();
    },
    async rewrap() {
      await reload();
      const wrap = (each: DataKey): Write =>
        write(
          build
            .update(keys)
            .set({ wrapped: encryptWith(master.current, each.key, each.purpose) })
            .where(rowOf(each)),
        );
      await db.commit(held.map(wrap));
    },
  };
}
