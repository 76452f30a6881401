ALTER TABLE "documents" DROP CONSTRAINT "documents_source";--> statement-breakpoint
ALTER TABLE "invoices" DROP CONSTRAINT "invoices_open_is_due";--> statement-breakpoint
DROP INDEX "documents_one_per_invoice";--> statement-breakpoint
ALTER TABLE "attempts" ADD COLUMN "at_bank" jsonb;--> statement-breakpoint
ALTER TABLE "invoices" ADD COLUMN "link" text;--> statement-breakpoint
ALTER TABLE "invoices" ADD COLUMN "reference" text;--> statement-breakpoint
ALTER TABLE "invoices" ADD COLUMN "details" jsonb;--> statement-breakpoint
CREATE UNIQUE INDEX "documents_one_per_invoice" ON "documents" USING btree ("party_id","invoice_id") WHERE "documents"."invoice_id" is not null and "documents"."kind" in ('sale', 'stray') and "documents"."state" = 'approved';--> statement-breakpoint
ALTER TABLE "documents" ADD CONSTRAINT "documents_source" CHECK (("documents"."source" = 'card' or "documents"."card_id" is null) and ("documents"."card_id" is not null or "documents"."invoice_id" is not null));--> statement-breakpoint
ALTER TABLE "invoices" ADD CONSTRAINT "invoices_open_is_due" CHECK (("invoices"."state" in ('open', 'abandoned')) = ("invoices"."due_at" is not null));