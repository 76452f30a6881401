<?php

namespace Sluice\WooCommerce;

/** Sends back the money of a refund that a manager makes in WooCommerce, once, however often they ask. */
final class Refunds
{
    /** WooCommerce tells a gateway only the amount, and a receipt needs the items too. */
    private static ?\WC_Order_Refund $draft = null;

    public static function noteDraft(\WC_Order_Refund $draft): void
    {
        self::$draft = $draft;
    }

    /**
     * WooCommerce has saved the refund, and deletes it if this throws.
     *
     * @param ?string $seenRefunded What the manager's page showed as refunded before this one.
     */
    public static function send(int $orderId, ?string $seenRefunded): void
    {
        $entryId = self::$draft && self::$draft->get_parent_id() === $orderId ? self::$draft->get_id() : 0;
        Lock::order($orderId, function (\WC_Order $order) use ($entryId, $seenRefunded): void {
            if (!$entryId || Record::of($order)['status'] !== 'succeeded') {
                throw new Failure(__('No money has been taken for this order, so there is none to refund.', 'sluice-payments'));
            }
            $payment = Sync::refresh($order);
            $entry = new \WC_Order_Refund($entryId);
            // An earlier try went through though its answer was lost, and this entry now stands for it.
            if (RefundBook::isEntered($entry)) {
                return;
            }
            $currency = $order->get_currency();
            if ($seenRefunded !== null && Money::minor($seenRefunded, $currency) !== self::refundedBefore($order, $entry)) {
                throw new Failure(__('This order has had another refund meanwhile. Reload the page and look at it first.', 'sluice-payments'));
            }
            RefundBook::enter($order, $entry, self::post($order, $entry, $payment));
        });
    }

    /** Of two refunds that were asked for at once, the one that was saved first goes ahead. */
    private static function refundedBefore(\WC_Order $order, \WC_Order_Refund $entry): int
    {
        $earlier = array_filter(
            $order->get_refunds(),
            fn ($other) => $other->get_id() < $entry->get_id() || RefundBook::isEntered($other)
        );
        return array_sum(array_map(fn ($other) => Money::minor($other->get_amount(), $order->get_currency()), $earlier));
    }

    private static function post(\WC_Order $order, \WC_Order_Refund $entry, array $payment): array
    {
        $amount = Money::minor($entry->get_amount(), $order->get_currency());
        if ($amount <= 0) {
            throw new Failure(__('A refund must be for more than 0.', 'sluice-payments'));
        }
        $request = array_filter([
            'amount' => $amount,
            // An earlier try that is still on its way is not among the payment's refunds yet, so it has this reference too.
            'reference' => 'woocommerce-' . (count($payment['refunds']) + 1),
            'metadata' => [RefundBook::ENTRY_KEY => (string) $entry->get_id()],
            'description' => Api::text($entry->get_reason(), 255),
            'receipt' => Record::of($order)['receipt'] ? Receipts::ofRefund($order, $entry, $amount) : null,
        ]);
        try {
            return Api::post("/payments/{$payment['id']}/refunds", $request);
        } catch (ApiError $error) {
            if ($error->problem !== ApiError::NO_ANSWER) {
                throw $error;
            }
            $advice = __('The refund may have been made. Reload the page, and if it is not listed, make it again: it cannot be sent twice.', 'sluice-payments');
            throw new Failure($error->getMessage() . " $advice");
        }
    }
}
