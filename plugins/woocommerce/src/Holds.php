<?php

namespace Sluice\WooCommerce;

/** Takes or gives back the money that is held for an order. Call it under the order's lock. */
final class Holds
{
    /** It takes what the order now comes to, and the gateway gives back the rest. */
    public static function capture(\WC_Order $order): void
    {
        $payment = Sync::refresh($order);
        if ($payment['status'] === 'authorised') {
            $payment = Sync::apply($order, Api::post("/payments/{$payment['id']}/capture", self::requestFor($order, $payment)));
        }
        if ($payment['status'] === 'processing') {
            throw new Failure(__('The bank has not confirmed the capture yet. The order will move on when it does.', 'sluice-payments'));
        }
    }

    public static function release(\WC_Order $order): void
    {
        $payment = Sync::refresh($order);
        if (in_array($payment['status'], ['authorised', 'processing'], true)) {
            Sync::apply($order, Api::post("/payments/{$payment['id']}/cancel"));
        }
    }

    private static function requestFor(\WC_Order $order, array $payment): array
    {
        [$amount, $currency, $held] = [Money::dueOn($order), $order->get_currency(), $payment['amountCapturable']];
        if ($amount <= 0 || $amount > $held || $currency !== $payment['currency']) {
            /* translators: 1, 2: amounts */
            $text = __('The order is for %1$s, which cannot be taken from a hold of %2$s.', 'sluice-payments');
            throw new Failure(sprintf($text, Money::text($amount, $currency), Money::text($held, $payment['currency'])));
        }
        $method = Record::of($order)['receipt'];
        return array_filter([
            'amount' => $amount,
            'final' => true,
            'receipt' => $method ? Receipts::ofSale($order, $amount, $method) : null,
        ]);
    }
}
