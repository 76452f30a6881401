ALTER TABLE "attempts" ADD COLUMN "message_version" text;--> statement-breakpoint
ALTER TABLE "attempts" ADD COLUMN "cardholder_info" text;--> statement-breakpoint
ALTER TABLE "terminals" ADD COLUMN "gone_address" text;