<?php

namespace Sluice\WooCommerce;

/** The shop's webhook endpoint at the gateway. The plug-in makes it, so nobody has to copy a secret. */
final class Endpoint
{
    private const OPTION = 'sluice_webhook_endpoint';
    private const EVENTS = ['payment.*', 'refund.*'];

    public static function url(): string
    {
        // This form works whatever the shop's permalinks are, or become.
        return add_query_arg('wc-api', Webhooks::ROUTE, home_url('/'));
    }

    public static function secret(): string
    {
        return self::stored()['secret'] ?? '';
    }

    /** False too once the key or the shop's address has changed, as on a copy of the shop. */
    public static function isConnected(): bool
    {
        return (self::stored()['for'] ?? null) === self::connection();
    }

    /** It touches only endpoints at this shop's own address, so a copy of the shop cannot take the real one's. */
    public static function connect(): void
    {
        $ours = null;
        foreach (Api::get('/webhook-endpoints?limit=100')['data'] as ['id' => $id, 'url' => $url]) {
            if ($url === self::url() && $id === (self::stored()['id'] ?? null)) {
                Api::post("/webhook-endpoints/$id/enable");
                $ours = self::stored();
            } elseif ($url === self::url()) {
                // Its secret is lost, so its webhooks could only be refused.
                Api::delete("/webhook-endpoints/$id");
            }
        }
        $ours ??= Api::post('/webhook-endpoints', ['url' => self::url(), 'events' => self::EVENTS, 'description' => 'WooCommerce']);
        update_option(self::OPTION, ['id' => $ours['id'], 'secret' => $ours['secret'], 'for' => self::connection()], false);
    }

    public static function remove(): void
    {
        try {
            if (self::isConnected()) {
                Api::delete('/webhook-endpoints/' . self::stored()['id']);
            }
        } catch (ApiError $error) {
            // The plug-in goes all the same. The gateway tells the merchant of an endpoint that keeps failing.
        }
        delete_option(self::OPTION);
    }

    private static function stored(): array
    {
        return get_option(self::OPTION, []);
    }

    private static function connection(): string
    {
        return hash('sha256', implode(' ', [Settings::get('url'), Settings::get('secret_key'), self::url()]));
    }
}
