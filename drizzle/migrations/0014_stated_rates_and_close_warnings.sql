ALTER TABLE "party_days" ADD COLUMN "warnings" text[];--> statement-breakpoint
ALTER TABLE "fx_rates" ADD COLUMN "stated" text[];--> statement-breakpoint
CREATE INDEX "party_days_warned" ON "party_days" USING btree ("day") WHERE "party_days"."warnings" is not null;