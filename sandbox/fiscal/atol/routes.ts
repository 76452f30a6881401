// ATOL Online, versions 4 and 5 of its protocol, and the switches that make it fail.
import { randomBytes, randomUUID } from "node:crypto";
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import { input, switchesOf } from "../../web/input.ts";
import { receiptPage } from "../receipt-page.ts";
import { asPrinted, OPERATIONS, readDocument, type Version } from "./documents.ts";
import { type AtolService, type Entry, type Failure, moscowTime } from "./service.ts";

const TOKEN_LIFE_MS = 24 * 3600_000;
const REPORT_GAP_MS = 1000;

const written = (iso: string): string => `${iso.slice(0, 10).split("-").reverse().join(".")} ${iso.slice(11, 19)}`;
const errorOf = (failure: Failure): object => ({ error_id: randomUUID(), ...failure });
const stamped = (fields: object): object => ({ ...fields, timestamp: written(moscowTime()) });

function refuse(c: Context, http: 400 | 401 | 403 | 415 | 500, code: number, text: string, more: object = {}): never {
  const res = c.json(stamped({ error: errorOf({ code, text, type: "system" }), ...more }), http);
  throw new HTTPException(http, { res });
}

function jsonOf(c: Context): Promise<unknown> {
  if (!c.req.header("content-type")?.startsWith("application/json")) refuse(c, 415, 41, "Некорректный Content-Type");
  return c.req.json().catch(() => refuse(c, 400, 40, "Некорректный запрос"));
}

function reportOf({ uuid, group, externalId, content, result }: Entry, webUrl: string): object {
  const about = { uuid, group_code: group, external_id: externalId, callback_url: "" };
  if (result.status === "failed") return { ...about, status: "fail", error: errorOf(result.error), payload: null };
  const payload = {
    ...{ total: "total" in content ? content.total : 0, fns_site: "www.nalog.gov.ru", fn_number: result.driveNumber },
    ...{
      shift_number: 1,
      fiscal_receipt_number: result.documentNumber,
      receipt_datetime: written(result.registeredAt),
    },
    ...{ fiscal_document_number: result.documentNumber, fiscal_document_attribute: Number(result.sign) },
    ...{ ecr_registration_number: "0000000001000001", ofd_receipt_url: `${webUrl}/atol/receipts/${uuid}` },
  };
  return { ...about, status: "done", error: null, payload };
}

const QUEUE_TIMEOUT: Failure = { code: -1, text: "Превышено время ожидания чека в очереди", type: "timeout" };
const DRIVE_FULL: Failure = { code: 121, text: "Архив ФН переполнен", type: "driver" };
const NOT_YET: Failure = { code: 34, text: "Состояние чека не найдено. Попробуйте позднее", type: "system" };

/** A group's name says what is special about it, so that a test needs no set-up: `closed…`, `blocked…`, `v4…`, or `…-x3` for three registers. */
export function atolRoutes(service: AtolService, webUrl: string): Hono {
  const faults = { offline: false, broken: false, mute: false, slow: false, timeout: false, reject: false };
  const tokens = new Map<string, { login: string; endsAt: number }>();
  const [asked, overRate] = [new Map<string, number[]>(), new Map<string, number>()];

  function loginOf(c: Context): string {
    const token = tokens.get(c.req.header("token") ?? c.req.query("token") ?? "");
    if (!token) refuse(c, 401, 10, "Не распознан токен запроса");
    if (token.endsAt <= Date.now()) refuse(c, 401, 11, "Переданный токен не активен");
    const { group = "", version } = c.req.param();
    if (group.startsWith("blocked")) refuse(c, 403, 14, "Пользователь заблокирован");
    if (group.startsWith("closed")) refuse(c, 401, 20, "Код группы, указанный в запросе, не соответствует токену");
    if (group.startsWith("v4") && version !== "v4")
      refuse(c, 401, 21, "Код группы не поддерживает данную версию протокола");
    return token.login;
  }

  function isOverRate(group: string): boolean {
    const recent = (asked.get(group) ?? []).filter((at) => Date.now() - at < REPORT_GAP_MS);
    const isOver = recent.length >= Number(/-x(\d+)$/.exec(group)?.[1] ?? 1);
    if (isOver) overRate.set(group, (overRate.get(group) ?? 0) + 1);
    else asked.set(group, [...recent, Date.now()]);
    return isOver;
  }

  const api = new Hono()
    .use(async (c, next) => {
      if (faults.broken) refuse(c, 500, 50, "Ошибка сервера. Обратитесь к Администратору", { status: "fail" });
      return faults.offline ? c.text("Service Unavailable", 503) : next();
    })
    .post("/getToken", async (c) => {
      const { data } = z.object({ login: z.string(), pass: z.string() }).safeParse(await jsonOf(c));
      if (!data) refuse(c, 400, 13, "Ошибка валидации входящего запроса");
      if (data.pass !== service.passwordOf(data.login)) refuse(c, 401, 12, "Неверный логин или пароль");
      const token = randomBytes(24).toString("base64url");
      tokens.set(token, { login: data.login, endsAt: Date.now() + TOKEN_LIFE_MS });
      return c.json(stamped({ error: null, token }));
    })
    .post("/:group/:operation", async (c) => {
      const [login, { group, operation }] = [loginOf(c), c.req.param()];
      const version = c.req.param("version") as Version;
      if (!OPERATIONS[version].includes(operation)) refuse(c, 400, 31, `Операция "${operation}" не поддерживается`);
      const read = readDocument(version, operation, await jsonOf(c));
      if (Array.isArray(read))
        refuse(c, 400, 32, `Ошибка валидации входного чека. Ошибочные поля : ${read.join(", ")}`, { status: "fail" });
      const failure = faults.timeout ? QUEUE_TIMEOUT : faults.reject ? DRIVE_FULL : undefined;
      const { entry, isRepeat } = await service.take({ login, version, group, operation, ...read }, failure);
      if (faults.mute) return c.text("Gateway Timeout", 504);
      const queued = { uuid: entry.uuid, status: "wait" };
      if (isRepeat)
        refuse(
          c,
          400,
          33,
          `В системе существует чек с external_id : ${read.externalId} и group_code: ${group}`,
          queued,
        );
      return c.json(stamped({ ...queued, error: null }));
    })
    .get("/:group/report/:uuid", (c) => {
      loginOf(c);
      const { group, uuid } = c.req.param();
      if (isOverRate(group)) return c.text("Too Many Requests", 429);
      const entry = service.find(uuid);
      if (entry?.group !== group) refuse(c, 400, 30, `Передан некорректный UUID : "${uuid}"`, { status: "fail" });
      return c.json(
        stamped(faults.slow ? { status: "wait", error: errorOf(NOT_YET), payload: null } : reportOf(entry, webUrl)),
      );
    });

  return new Hono()
    .route("/possystem/:version{v[45]}", api)
    .get("/link", (c) => {
      const { login = "demo", version = "v5" } = c.req.query();
      return c.json({
        type: "atol",
        url: `${webUrl}/atol/possystem/${version}`,
        login,
        password: service.passwordOf(login),
      });
    })
    .get("/book", (c) => {
      const group = c.req.query("group");
      const documents = service.entries().filter((entry) => (group ?? entry.group) === entry.group);
      const counts = group ? [overRate.get(group) ?? 0] : [...overRate.values()];
      return c.json({ documents, overRate: counts.reduce((sum, count) => sum + count, 0) });
    })
    .get("/receipts/:uuid", (c) => {
      const entry = service.find(c.req.param("uuid"));
      if (entry?.result.status !== "registered") return c.notFound();
      return c.html(receiptPage(asPrinted(entry.group, entry.operation, entry.content), entry.result));
    })
    .post("/faults", async (c) => c.json(Object.assign(faults, await input(c, switchesOf(faults)))))
    .post("/expire-tokens", (c) => {
      for (const token of tokens.values()) token.endsAt = 0;
      return c.json({ expired: tokens.size });
    });
}
