<?php

namespace Sluice\WooCommerce;

/**
 * One cart may become several orders: WooCommerce makes another when the cart has changed, or when the first is paid
 * and a second tab still shows the checkout. So each payer's latest order is remembered, and settled before the next.
 */
final class Cart
{
    /** Runs `$work` for an order that has just been placed, once the cart's earlier order can no longer be paid. */
    public static function place(\WC_Order $order, callable $work)
    {
        $key = self::key();
        // Two tabs may press the button at once, and the session is not locked. So the order is kept outside it.
        return Lock::hold($key, function () use ($order, $work, $key) {
            $earlierId = (int) get_transient($key);
            if ($earlierId && $earlierId !== $order->get_id() && wc_get_order($earlierId)) {
                Lock::order($earlierId, fn ($earlier) => self::replace($earlier, $order));
            }
            if ($order->get_payment_method() === Settings::GATEWAY) {
                set_transient($key, $order->get_id(), WEEK_IN_SECONDS);
                // WooCommerce empties the cart once this order is paid. The block checkout does not tell it the order.
                WC()->session->set('order_awaiting_payment', $order->get_id());
                WC()->session->set('sluice_cart', $key);
            }
            return $work();
        });
    }

    public static function hasOrder(): bool
    {
        return WC()->session && get_transient(self::key());
    }

    /** Once the cart of a paid order has been emptied, the next order is a new purchase. */
    public static function forgetPaidOrder(): void
    {
        $order = self::hasOrder() ? wc_get_order((int) get_transient(self::key())) : null;
        if ($order && !$order->needs_payment()) {
            delete_transient(self::key());
        }
    }

    /** A guest's id changes when they log in, so the first one is kept. */
    private static function key(): string
    {
        return WC()->session->get('sluice_cart') ?: 'sluice_cart_' . md5((string) WC()->session->get_customer_id());
    }

    private static function replace(\WC_Order $earlier, \WC_Order $order): void
    {
        if (Record::of($earlier)['status'] === 'pending') {
            Payments::withdraw($earlier);
        }
        delete_transient(self::key());
        if (Record::isPaid($earlier)) {
            /* translators: %s: an order's number */
            $text = __('You have already paid for order %s. Place this one only if you want a second order.', 'sluice-payments');
            throw new Failure(sprintf($text, $earlier->get_order_number()));
        }
        if ($earlier->needs_payment() && $earlier->get_payment_method() === Settings::GATEWAY) {
            /* translators: %s: an order's number */
            $text = __('The payer has placed order %s in place of this one.', 'sluice-payments');
            Record::note($earlier, sprintf($text, $order->get_order_number()));
            $earlier->update_status('cancelled');
        }
    }
}
