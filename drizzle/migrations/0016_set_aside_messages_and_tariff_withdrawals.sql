CREATE TABLE "set_aside_messages" (
	"id" uuid PRIMARY KEY NOT NULL,
	"key" text NOT NULL,
	"kind" text NOT NULL,
	"counterparty" text NOT NULL,
	"reference" text NOT NULL,
	"type" text NOT NULL,
	"cause" text NOT NULL,
	"sealed_content" "bytea" NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	"closed_at" timestamp (3) with time zone,
	"closed_because" text,
	CONSTRAINT "set_aside_messages_key_unique" UNIQUE("key")
);
--> statement-breakpoint
ALTER TABLE "tariff_versions" ADD COLUMN "is_withdrawal" boolean DEFAULT false NOT NULL;--> statement-breakpoint
CREATE INDEX "set_aside_messages_open" ON "set_aside_messages" USING btree ("id") WHERE "set_aside_messages"."closed_at" is null;