import { BlockList, isIP } from "node:net";
import { z } from "zod";
import { remembered } from "../memo.ts";

const family = (address: string): "ipv4" | "ipv6" => (isIP(address) === 6 ? "ipv6" : "ipv4");

export const addressRange = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()], {
  error: "must be an IP address or a range such as 192.0.2.0/24",
});

export type AddressTest = (address: string) => boolean;

export function inRanges(ranges: readonly string[]): AddressTest {
  const list = new BlockList();
  for (const range of ranges) {
    const [address = "", prefix] = range.split("/");
    if (prefix === undefined) list.addAddress(address, family(address));
    else list.addSubnet(address, Number(prefix), family(address));
  }
  return remembered((address) => isIP(address) !== 0 && list.check(address, family(address)));
}

export const LOOPBACK_RANGES = ["127.0.0.0/8", "::1"];

/** Loopback, private, link-local, multicast and reserved addresses, and IPv6 ranges that wrap an IPv4 address. */
export const isPrivateAddress: AddressTest = inRanges([
  ...LOOPBACK_RANGES,
  ...["0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24"],
  ...["192.88.99.0/24", "192.168.0.0/16", "198.18.0.0/15", "224.0.0.0/3"],
  "::/96",
  "::ffff:0:0:0/96",
  "100::/64",
  "2001::/32",
  "64:ff9b::/96",
  "64:ff9b:1::/48",
  "2002::/16",
  "fc00::/7",
  "fe80::/9",
  "ff00::/8",
]);

/** Walks `X-Forwarded-For` from the right, and believes each hop only if a trusted proxy reported it. */
export function clientAddress(peer: string, forwardedFor: string | undefined, isTrustedProxy: AddressTest): string {
  let address = peer;
  for (const hop of (forwardedFor ?? "").split(",").reverse()) {
    if (isIP(hop.trim()) === 0 || !isTrustedProxy(address)) break;
    address = hop.trim();
  }
  return address.replace(/^::ffff:(?=\d+\.)/i, "");
}
