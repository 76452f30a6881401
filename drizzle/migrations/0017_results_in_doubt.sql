ALTER TABLE "deals" DROP CONSTRAINT "deals_refunds_within_payment";--> statement-breakpoint
ALTER TABLE "deals" ADD COLUMN "overpaid_minor" bigint DEFAULT 0 NOT NULL;--> statement-breakpoint
ALTER TABLE "deals" ADD COLUMN "is_capturing" boolean DEFAULT false NOT NULL;--> statement-breakpoint
ALTER TABLE "documents" ADD COLUMN "counterparty" text;--> statement-breakpoint
ALTER TABLE "documents" ADD COLUMN "concern" text;--> statement-breakpoint
ALTER TABLE "mandates" ADD COLUMN "first_link" text;--> statement-breakpoint
ALTER TABLE "mandates" ADD COLUMN "declined_at" jsonb;--> statement-breakpoint
CREATE INDEX "documents_in_doubt" ON "documents" USING btree (coalesce("rrn", "id"::text)) WHERE link is not null and (tags ->> 'decidedBy' is not null or (state <> 'approved'
  and (state <> 'pending' or kind not in ('sale', 'preauthorisation', 'verification'))));--> statement-breakpoint
CREATE INDEX "documents_undecided" ON "documents" USING btree ("created_at") WHERE "documents"."state" = 'unknown' or "documents"."concern" is not null;--> statement-breakpoint
CREATE INDEX "orders_by_parent" ON "orders" USING btree ("party_id","parent_id") WHERE "orders"."parent_id" is not null;--> statement-breakpoint
ALTER TABLE "deals" ADD CONSTRAINT "deals_refunds_within_payment" CHECK ("deals"."reversed_minor" + "deals"."refunded_minor" + "deals"."refunding_minor" <= "deals"."captured_minor" + "deals"."overpaid_minor");