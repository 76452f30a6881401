CREATE TABLE "seller_transfers" (
	"party_id" integer NOT NULL,
	"id" uuid NOT NULL,
	"seller_id" uuid NOT NULL,
	"kind" text NOT NULL,
	"order_id" uuid,
	"cause_id" uuid,
	"amount_minor" bigint NOT NULL,
	"commission_minor" bigint NOT NULL,
	"net_minor" bigint NOT NULL,
	"held_minor" bigint NOT NULL,
	"awaiting_minor" bigint NOT NULL,
	"reserve_minor" bigint NOT NULL,
	"currency" text NOT NULL,
	"reference" text,
	"description" text,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "seller_transfers_party_id_id_pk" PRIMARY KEY("party_id","id"),
	CONSTRAINT "seller_transfers_kind" CHECK ("seller_transfers"."kind" in ('share', 'share-release', 'share-cancellation', 'share-refund', 'share-refund-return', 'share-chargeback', 'share-chargeback-return', 'transfer', 'transfer-reversal', 'seller-payout', 'seller-payout-return')),
	CONSTRAINT "seller_transfers_commission" CHECK ("seller_transfers"."commission_minor" between least(0, "seller_transfers"."amount_minor") and greatest(0, "seller_transfers"."amount_minor")),
	CONSTRAINT "seller_transfers_net" CHECK ("seller_transfers"."net_minor" in ("seller_transfers"."amount_minor" - "seller_transfers"."commission_minor", "seller_transfers"."amount_minor"))
);
--> statement-breakpoint
CREATE TABLE "sellers" (
	"party_id" integer NOT NULL,
	"id" uuid NOT NULL,
	"ledger_id" integer NOT NULL,
	"reference" text,
	"name" text NOT NULL,
	"legal_name" text,
	"inn" text,
	"kpp" text,
	"ogrn" text,
	"address" text,
	"email" text,
	"phone" text,
	"metadata" jsonb NOT NULL,
	"bank_account" jsonb,
	"payout_schedule" jsonb NOT NULL,
	"card_id" uuid,
	"card_mask" text,
	"awaits_approval" boolean NOT NULL,
	"suspension" text,
	"debt_minor" bigint NOT NULL,
	"settled_on" date,
	"version" integer NOT NULL,
	"created_at" timestamp (3) with time zone NOT NULL,
	CONSTRAINT "sellers_party_id_id_pk" PRIMARY KEY("party_id","id"),
	CONSTRAINT "sellers_debt" CHECK ("sellers"."debt_minor" >= 0)
);
--> statement-breakpoint
CREATE TABLE "transfers_in_transit" (
	"party_id" integer NOT NULL,
	"seller_id" uuid NOT NULL,
	"id" uuid NOT NULL,
	CONSTRAINT "transfers_in_transit_party_id_seller_id_id_pk" PRIMARY KEY("party_id","seller_id","id")
);
--> statement-breakpoint
DROP INDEX "bank_payouts_once_a_day";--> statement-breakpoint
ALTER TABLE "documents" ADD COLUMN "shares" jsonb;--> statement-breakpoint
ALTER TABLE "notifications" ADD COLUMN "seller_id" uuid;--> statement-breakpoint
ALTER TABLE "orders" ADD COLUMN "splits" jsonb;--> statement-breakpoint
ALTER TABLE "orders" ADD COLUMN "seller_id" uuid;--> statement-breakpoint
ALTER TABLE "bank_payouts" ADD COLUMN "seller_id" uuid;--> statement-breakpoint
ALTER TABLE "bank_payouts" ADD COLUMN "seller_ledger_id" integer;--> statement-breakpoint
CREATE INDEX "seller_transfers_by_seller" ON "seller_transfers" USING btree ("party_id","seller_id","id");--> statement-breakpoint
CREATE INDEX "seller_transfers_by_order" ON "seller_transfers" USING btree ("party_id","order_id");--> statement-breakpoint
CREATE INDEX "seller_transfers_reversals" ON "seller_transfers" USING btree ("party_id","cause_id") WHERE "seller_transfers"."kind" = 'transfer-reversal';--> statement-breakpoint
CREATE UNIQUE INDEX "seller_transfers_reference_once" ON "seller_transfers" USING btree ("party_id","reference") WHERE "seller_transfers"."reference" is not null;--> statement-breakpoint
CREATE UNIQUE INDEX "sellers_reference_once" ON "sellers" USING btree ("party_id","reference");--> statement-breakpoint
CREATE INDEX "sellers_by_ledger" ON "sellers" USING btree ("ledger_id");--> statement-breakpoint
CREATE INDEX "sellers_in_debt" ON "sellers" USING btree ("party_id") WHERE "sellers"."debt_minor" > 0;--> statement-breakpoint
CREATE INDEX "sellers_awaiting_approval" ON "sellers" USING btree ("party_id","id") WHERE "sellers"."awaits_approval";--> statement-breakpoint
CREATE INDEX "sellers_by_card" ON "sellers" USING btree ("party_id","card_id") WHERE "sellers"."card_id" is not null;--> statement-breakpoint
CREATE INDEX "notifications_by_seller" ON "notifications" USING btree ("party_id","seller_id","id") WHERE "notifications"."seller_id" is not null;--> statement-breakpoint
CREATE UNIQUE INDEX "bank_payouts_once_a_day_to_seller" ON "bank_payouts" USING btree ("party_id","day","seller_id") WHERE "bank_payouts"."reference" is null and "bank_payouts"."seller_id" is not null;--> statement-breakpoint
CREATE INDEX "bank_payouts_of_seller" ON "bank_payouts" USING btree ("party_id","seller_id","id");--> statement-breakpoint
CREATE UNIQUE INDEX "bank_payouts_once_a_day" ON "bank_payouts" USING btree ("party_id","day","account","standing_order","currency") WHERE "bank_payouts"."reference" is null and "bank_payouts"."seller_id" is null;--> statement-breakpoint
CREATE TRIGGER seller_transfers_append_only BEFORE UPDATE OR DELETE ON seller_transfers
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
