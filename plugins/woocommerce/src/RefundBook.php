<?php

namespace Sluice\WooCommerce;

/** Keeps an order's refunds in step with its payment's. Each of the order's names the gateway's that it stands for. */
final class RefundBook
{
    /** The key in a refund's metadata that names the entry for which it was asked. */
    public const ENTRY_KEY = 'woocommerce_refund';

    private const META = '_sluice_refund';

    /** It only lowered what was captured, so no refund of the gateway's stands for it. */
    private const UNCAPTURED = 'uncaptured';

    public static function isEntered(\WC_Order_Refund $entry): bool
    {
        return (bool) $entry->get_meta(self::META);
    }

    /** `$reversed` is what has been cancelled of the captured money since the last time, as in the cabinet. */
    public static function reconcile(\WC_Order $order, array $payment, int $reversed): void
    {
        $entries = [];
        foreach ($order->get_refunds() as $entry) {
            $entries[$entry->get_meta(self::META)] = $entry;
        }
        foreach ($payment['refunds'] as $refund) {
            $entry = $entries[$refund['id']] ?? null;
            $stands = in_array($refund['status'], ['pending', 'succeeded'], true);
            if ($stands && !$entry) {
                self::adopt($order, $refund);
            } elseif ($entry && !$stands) {
                self::strikeOut($order, $entry, $refund);
            }
        }
        if ($reversed > 0) {
            self::adopt($order, ['id' => $payment['id'], 'status' => 'succeeded', 'amount' => $reversed]);
        }
    }

    public static function markUncaptured(\WC_Order $order): void
    {
        foreach ($order->get_refunds() as $entry) {
            if (!self::isEntered($entry)) {
                self::mark($entry, self::UNCAPTURED);
            }
        }
    }

    public static function enter(\WC_Order $order, \WC_Order_Refund $entry, array $refund): void
    {
        self::mark($entry, $refund['id']);
        $text = $refund['status'] === 'pending'
            /* translators: 1: an amount, 2: a refund's id */
            ? __('A refund of %1$s is waiting for the bank (%2$s). Do not make it again.', 'sluice-payments')
            /* translators: 1: an amount, 2: a refund's id */
            : __('%1$s has been refunded (%2$s).', 'sluice-payments');
        Record::note($order, sprintf($text, Money::text($refund['amount'], $order->get_currency()), $refund['id']));
    }

    private static function mark(\WC_Order_Refund $entry, string $id): void
    {
        $entry->update_meta_data(self::META, $id);
        $entry->save_meta_data();
    }

    /**
     * A refund that the order does not show was made in the cabinet, or its answer was lost. An entry for the same
     * amount that stands for nothing yet is taken to be it: the manager has entered it by hand, or is trying again.
     */
    private static function adopt(\WC_Order $order, array $refund): void
    {
        $currency = $order->get_currency();
        // If it was asked for here, an entry from before that is for other money.
        $firstId = (int) ($refund['metadata'][self::ENTRY_KEY] ?? 0);
        foreach ($order->get_refunds() as $entry) {
            $isFree = !self::isEntered($entry) && $entry->get_id() >= $firstId;
            if ($isFree && Money::minor($entry->get_amount(), $currency) === $refund['amount']) {
                self::enter($order, $entry, $refund);
                return;
            }
        }
        $entry = wc_create_refund([
            'order_id' => $order->get_id(),
            'amount' => Money::decimal($refund['amount'], $currency),
            'reason' => $refund['description'] ?? __('Refunded at the gateway', 'sluice-payments'),
        ]);
        if (is_wp_error($entry)) {
            /* translators: 1: an amount, 2: a refund's id, 3: an error */
            $text = __('%1$s has been refunded (%2$s), and could not be entered in this order: %3$s', 'sluice-payments');
            Record::note($order, sprintf($text, Money::text($refund['amount'], $currency), $refund['id'], $entry->get_error_message()));
            return;
        }
        self::enter($order, $entry, $refund);
    }

    private static function strikeOut(\WC_Order $order, \WC_Order_Refund $entry, array $refund): void
    {
        $entryId = $entry->get_id();
        $entry->delete(true);
        do_action('woocommerce_refund_deleted', $entryId, $order->get_id());
        /* translators: 1: an amount, 2: a refund's id */
        $text = __('The refund of %1$s (%2$s) has failed or was cancelled. The payer has not got this money.', 'sluice-payments');
        Record::note($order, sprintf($text, Money::text($refund['amount'], $order->get_currency()), $refund['id']));
        if ($order->has_status('refunded')) {
            $order->update_status('on-hold');
        }
    }
}
