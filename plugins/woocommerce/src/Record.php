<?php

namespace Sluice\WooCommerce;

/**
 * What an order remembers of its payment. An order has one at a time, and gets another only when that has ended.
 *
 * - `id`, and `terms`, a digest of what was asked for
 * - `status`: the last that the order has followed, which is never "processing"; or SURPLUS
 * - `captured`, and the last `decline`
 * - `receipt`: its lines' method, if it has any
 */
final class Record
{
    /** The order had been paid in another way, so this payment is no longer its own. */
    public const SURPLUS = 'surplus';

    private const META = '_sluice_payment';

    private const NONE = [
        'id' => null,
        'terms' => null,
        'status' => null,
        'captured' => 0,
        'decline' => null,
        'receipt' => null,
    ];

    public static function of(\WC_Order $order): array
    {
        $stored = $order->get_meta(self::META);
        // Other plug-ins copy an order together with its meta data, and a copy has not been paid for.
        return ($stored['order'] ?? null) === $order->get_id() ? $stored : self::NONE;
    }

    /** The order's next save stores it. */
    public static function begin(\WC_Order $order, array $fields): void
    {
        $order->update_meta_data(self::META, ['order' => $order->get_id()] + $fields + self::NONE);
    }

    public static function change(\WC_Order $order, array $fields): void
    {
        self::begin($order, $fields + self::of($order));
    }

    public static function isPaid(\WC_Order $order): bool
    {
        return in_array(self::of($order)['status'], ['authorised', 'succeeded'], true);
    }

    /** Notes are shown as HTML, and ours may quote the gateway or a product's name. */
    public static function note(\WC_Order $order, string $text): void
    {
        $order->add_order_note(esc_html("Sluice: $text"));
    }
}
