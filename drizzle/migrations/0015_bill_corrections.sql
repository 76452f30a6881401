CREATE TABLE "bill_contradictions" (
	"party_id" integer NOT NULL,
	"id" uuid NOT NULL,
	"payment_id" uuid NOT NULL,
	"said" text NOT NULL,
	"heard_in" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"closed_at" timestamp (3) with time zone,
	CONSTRAINT "bill_contradictions_party_id_id_pk" PRIMARY KEY("party_id","id"),
	CONSTRAINT "bill_contradictions_once" UNIQUE("party_id","payment_id","said","heard_in")
);
--> statement-breakpoint
CREATE TABLE "bill_corrections" (
	"party_id" integer NOT NULL,
	"id" uuid NOT NULL,
	"payment_id" uuid NOT NULL,
	"version" integer NOT NULL,
	"was" text NOT NULL,
	"outcome" text NOT NULL,
	"reason" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "bill_corrections_party_id_id_pk" PRIMARY KEY("party_id","id"),
	CONSTRAINT "bill_corrections_in_order" UNIQUE("party_id","payment_id","version")
);
--> statement-breakpoint
ALTER TABLE "bill_payments" ADD COLUMN "earlier_return_minor" bigint;--> statement-breakpoint
CREATE INDEX "bill_contradictions_open" ON "bill_contradictions" USING btree ("created_at") WHERE "bill_contradictions"."closed_at" is null;--> statement-breakpoint
-- A return is over only once the issuer has acknowledged its reversal, which it may still refuse.
UPDATE "bill_payments" p SET "return_step" = 'reverse', "due_at" = p."created_at", "version" = p."version" + 1
FROM "documents" d
WHERE p."return_step" = 'done' AND d."party_id" = p."party_id" AND d."id" = p."return_id" AND d."state" = 'pending';
