CREATE TABLE "bank_checks" (
	"party_id" integer NOT NULL,
	"id" uuid NOT NULL,
	"order_id" uuid NOT NULL,
	"link" text NOT NULL,
	"counterparty" text NOT NULL,
	"day" date NOT NULL,
	"finding" text NOT NULL,
	"part" text NOT NULL,
	"ours_minor" bigint,
	"theirs_minor" bigint,
	"currency" text NOT NULL,
	"tries" integer NOT NULL,
	"due_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "bank_checks_party_id_id_pk" PRIMARY KEY("party_id","id")
);
--> statement-breakpoint
CREATE TABLE "bookings" (
	"party_id" integer NOT NULL,
	"id" uuid NOT NULL,
	"kind" text NOT NULL,
	"counterparty" text NOT NULL,
	"reference" text NOT NULL,
	"order_id" uuid,
	"amount_minor" bigint NOT NULL,
	"currency" text NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "bookings_party_id_id_pk" PRIMARY KEY("party_id","id"),
	CONSTRAINT "bookings_amount" CHECK ("bookings"."amount_minor" <> 0)
);
--> statement-breakpoint
CREATE TABLE "own_accounts" (
	"party_id" integer NOT NULL,
	"number" integer NOT NULL,
	"sealed_settings" "bytea" NOT NULL,
	"is_retired" boolean NOT NULL,
	"version" integer NOT NULL,
	"changed_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "own_accounts_party_id_number_pk" PRIMARY KEY("party_id","number")
);
--> statement-breakpoint
CREATE INDEX "bank_checks_due" ON "bank_checks" USING btree ("due_at");--> statement-breakpoint
CREATE UNIQUE INDEX "bookings_once" ON "bookings" USING btree ("party_id","kind","counterparty",lower("reference"));