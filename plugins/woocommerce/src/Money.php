<?php

namespace Sluice\WooCommerce;

/** WooCommerce counts in decimals, and the gateway in a currency's minor units, however many digits the shop shows. */
final class Money
{
    /** By ISO 4217. Every other currency has two digits. */
    private const DIGITS = [
        0 => 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX VND VUV XAF XOF XPF',
        3 => 'BHD IQD JOD KWD LYD OMR TND',
    ];

    /** @param string|float $amount */
    public static function minor($amount, string $currency): int
    {
        return (int) round((float) $amount * 10 ** self::digitsOf($currency));
    }

    public static function decimal(int $minor, string $currency): string
    {
        $digits = self::digitsOf($currency);
        return number_format($minor / 10 ** $digits, $digits, '.', '');
    }

    public static function text(int $minor, string $currency): string
    {
        return self::decimal($minor, $currency) . " $currency";
    }

    /** What the payer is to pay. Before a hold is captured, a refund in WooCommerce only lowers this. */
    public static function dueOn(\WC_Order $order): int
    {
        $currency = $order->get_currency();
        return self::minor($order->get_total(), $currency) - self::minor($order->get_total_refunded(), $currency);
    }

    private static function digitsOf(string $currency): int
    {
        foreach (self::DIGITS as $digits => $currencies) {
            if (in_array($currency, explode(' ', $currencies), true)) {
                return $digits;
            }
        }
        return 2;
    }
}
