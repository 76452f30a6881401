// Notifications that go out, and messages that came in and were set aside.
export * from "./inbox/index.ts";
export * from "./notifications/index.ts";
