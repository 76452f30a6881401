import { resolve } from "node:path";
import { z } from "zod";
import { OperatorError } from "../errors.ts";
import { addressRange } from "../net/addresses.ts";
import { timeZoneName, wholeNumber } from "../text.ts";
import { secretIn } from "./secret-files.ts";

function digits(min: number, max: number): z.ZodType<number, string> {
  return z
    .string()
    .regex(/^\d{1,15}$/, "must be a whole number")
    .transform(Number)
    .pipe(wholeNumber(min, max));
}

const port = digits(0, 65535);
const origin = z
  .url({ protocol: /^https?$/, error: "must be an http or https address", abort: true })
  .refine((url) => new URL(url).pathname === "/", "must have no path")
  .transform((url) => new URL(url).origin);
const key = z.string().regex(/^[A-Za-z0-9+/_-]{43}=?$/, "must be 32 bytes in base64 (openssl rand -base64 32)");
const ranges = z
  .string()
  .transform((list) => list.split(",").map((range) => range.trim()))
  .pipe(z.array(addressRange));

export const environment = z.object({
  HOST: z.string().default("127.0.0.1"),
  PORT: port.default(8080),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, "must start with postgres://")
    .optional(),
  DATABASE_URL_FILE: z.string().optional(),
  SLUICE_WORKERS: digits(1, 64).default(1),
  SLUICE_DATABASE_POOL: digits(1, 1000).default(10),
  SLUICE_DATA_DIR: z.string().default(".data"),
  SLUICE_POSTGRES_BIN: z.string().optional(),
  SLUICE_MASTER_KEY: key.optional(),
  SLUICE_MASTER_KEY_FILE: z.string().optional(),
  SLUICE_PREVIOUS_MASTER_KEY: key.optional(),
  SLUICE_PREVIOUS_MASTER_KEY_FILE: z.string().optional(),
  SLUICE_HSM_MODULE: z.string().optional(),
  SLUICE_HSM_TOKEN: z.string().optional(),
  SLUICE_HSM_KEY: z.string().optional(),
  SLUICE_HSM_PIN: z.string().optional(),
  SLUICE_HSM_PIN_FILE: z.string().optional(),
  SLUICE_PREVIOUS_HSM_MODULE: z.string().optional(),
  SLUICE_PREVIOUS_HSM_TOKEN: z.string().optional(),
  SLUICE_PREVIOUS_HSM_KEY: z.string().optional(),
  SLUICE_PREVIOUS_HSM_PIN: z.string().optional(),
  SLUICE_PREVIOUS_HSM_PIN_FILE: z.string().optional(),
  SLUICE_PUBLIC_URL: origin.optional(),
  SLUICE_LINKS: z.string().optional(),
  SLUICE_ISSUER_TIMEOUT_MS: digits(100, 120_000).default(10_000),
  SLUICE_TLS_PORT: port.optional(),
  SLUICE_TLS_CERT: z.string().optional(),
  SLUICE_TLS_KEY: z.string().optional(),
  SLUICE_TLS_URL: origin.optional(),
  SLUICE_TRUSTED_PROXIES: ranges.default([]),
  SLUICE_CLIENT_CERT_HEADER: z
    .string()
    .regex(/^[\w-]+$/, "must be the name of a header")
    .optional(),
  SLUICE_NOTIFY_ALLOW: ranges.default([]),
  SLUICE_RATE_PER_ADDRESS: digits(1, 1e9).default(20_000),
  SLUICE_RATE_PER_CREDENTIAL: digits(1, 1e9).default(10_000),
  SLUICE_MAX_REQUESTS: digits(2, 1e6).default(4096),
  SLUICE_TIME_ZONE: timeZoneName.default("Europe/Moscow"),
  SLUICE_DAY_CLOSE: z.enum(["scheduled", "manual"], "must be scheduled or manual").default("scheduled"),
  SLUICE_DAY_FILES: z.string().optional(),
  SLUICE_LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
    .default("info"),
  SLUICE_METRICS_HOST: z.string().default("127.0.0.1"),
  SLUICE_METRICS_PORT: port.optional(),
  SLUICE_CARD_RETENTION_DAYS: digits(1, 3650).optional(),
  SLUICE_NOTIFICATION_DAYS: digits(7, 3650).default(90),
  SLUICE_SANDBOX_URL: origin.optional(),
});

export type Settings = z.output<typeof environment>;

/** Each may also come from the file that NAME_FILE names. */
export const SECRET_SETTINGS = [
  "DATABASE_URL",
  "SLUICE_MASTER_KEY",
  "SLUICE_PREVIOUS_MASTER_KEY",
  "SLUICE_HSM_PIN",
  "SLUICE_PREVIOUS_HSM_PIN",
] as const;

/** An empty variable counts as unset. The error names every bad one. */
export function readSettings(env: Record<string, string | undefined>): Settings {
  const secrets = SECRET_SETTINGS.map((name) => [name, secretIn(env, name)] as const);
  const given = [...Object.entries(env), ...secrets].map(([name, value]) => [name, value?.trim() || undefined]);
  const parsed = environment.safeParse(Object.fromEntries(given));
  if (!parsed.success) {
    const subject = (name: string): string => (env[name]?.trim() ? name : `the text of ${name}_FILE`);
    const faults = parsed.error.issues.map(({ path, message }) => `${subject(String(path[0]))} ${message}`);
    throw new OperatorError(faults.join("; "));
  }
  return { ...parsed.data, SLUICE_DATA_DIR: resolve(parsed.data.SLUICE_DATA_DIR) };
}
