<?php

namespace Sluice\WooCommerce;

/** What the shop has chosen on the settings page. */
final class Settings
{
    public const GATEWAY = 'sluice';
    public const OPTION = 'woocommerce_sluice_settings';

    public const DEFAULTS = [
        'enabled' => 'no',
        'url' => '',
        'secret_key' => '',
        'display' => 'redirect',
        'capture' => 'automatic',
        'receipts' => 'no',
        'receipt_method' => 'full-prepayment',
        'vat' => 'none',
    ];

    public static function get(string $name): string
    {
        return (string) (get_option(self::OPTION, [])[$name] ?? self::DEFAULTS[$name]);
    }

    /** The gateway's address as it is stored. The key travels to it, so plain HTTP is only for this machine. */
    public static function readUrl(string $typed): string
    {
        $url = preg_replace('~(/v1)?/*$~', '', trim($typed));
        $isSecure = preg_match('~^https://[^\s/?#@]+(/[^\s?#]*)?$~i', $url);
        $isLoopback = preg_match('~^http://(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(/[^\s?#]*)?$~i', $url);
        if ($url !== '' && !$isSecure && !$isLoopback) {
            throw new Failure(__('The gateway’s address must be like https://pay.example.', 'sluice-payments'));
        }
        return $url;
    }
}
