<?php

namespace Sluice\WooCommerce;

/** Standard Webhooks: an HMAC-SHA256 of "id.timestamp.body", under any one of the endpoint's secrets. */
final class Signature
{
    /** A request that someone has recorded is of no use to them after this. */
    private const TOLERANCE_SECONDS = 300;

    /** `$headers` has `id`, `timestamp` and `signature`. Returns what is wrong, for the gateway's log of tries, or null. */
    public static function faultOf(string $secret, array $headers, string $body, int $now): ?string
    {
        $key = base64_decode(substr($secret, strlen('whsec_')) ?: '', true);
        if (!$key) {
            return 'The shop has no webhook secret. Save the settings of its plug-in.';
        }
        ['id' => $id, 'timestamp' => $timestamp, 'signature' => $signatures] = $headers;
        $expected = 'v1,' . base64_encode(hash_hmac('sha256', "$id.$timestamp.$body", $key, true));
        if (!array_filter(explode(' ', $signatures), fn ($given) => hash_equals($expected, $given))) {
            return 'The signature is wrong.';
        }
        return abs($now - (int) $timestamp) > self::TOLERANCE_SECONDS
            ? 'The timestamp is more than five minutes from the clock of the shop.'
            : null;
    }
}
