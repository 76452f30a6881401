ALTER TABLE "users" DROP CONSTRAINT "users_role";--> statement-breakpoint
ALTER TABLE "users" ADD COLUMN "of_seller" uuid;--> statement-breakpoint
CREATE INDEX "users_by_seller" ON "users" USING btree ("of_seller","email") WHERE "users"."of_seller" is not null;--> statement-breakpoint
ALTER TABLE "users" ADD CONSTRAINT "users_seller" CHECK (("users"."role" = 'seller') = ("users"."of_seller" is not null));--> statement-breakpoint
ALTER TABLE "users" ADD CONSTRAINT "users_role" CHECK ("users"."role" in ('operator', 'owner', 'finance', 'read-only', 'seller') and ("users"."role" = 'operator') = ("users"."of_party" is null));