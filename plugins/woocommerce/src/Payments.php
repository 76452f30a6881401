<?php

namespace Sluice\WooCommerce;

/** Opens and closes an order's payment, so that there is never more than one that can be paid. Call it under the order's lock. */
final class Payments
{
    /** The key in a payment's metadata that names its order. */
    public const ORDER_KEY = 'woocommerce_order';

    /** Returns the address of the page to pay on, or null if the order needs no payment. Every tab gets the same page. */
    public static function open(\WC_Order $order): ?string
    {
        $payment = self::current($order);
        if (!$order->needs_payment() || Record::isPaid($order)) {
            return null;
        }
        $request = self::requestFor($order);
        $terms = md5(wp_json_encode($request));
        if ($terms !== Record::of($order)['terms']) {
            $payment = self::close($order, $payment);
        }
        // The second try is for a reference whose first answer was lost, and whose payment has expired since.
        for ($tries = 0; $tries < 2 && self::hasEnded($payment); $tries++) {
            $payment = self::create($order, $request, $terms);
        }
        if (self::hasEnded($payment)) {
            throw new Failure(__('The payment could not be started. Please try again.', 'sluice-payments'));
        }
        return Record::isPaid($order) ? null : $payment['checkoutUrl'];
    }

    /** Makes sure that the payment can no longer be paid. It may turn out to have been paid already. */
    public static function withdraw(\WC_Order $order): void
    {
        self::close($order, self::current($order));
    }

    private static function current(\WC_Order $order): ?array
    {
        try {
            return Sync::refresh($order);
        } catch (ApiError $error) {
            // It was made with a test key, and the shop has since gone live.
            if ($error->problem === 'not_found') {
                return null;
            }
            throw $error;
        }
    }

    private static function hasEnded(?array $payment): bool
    {
        return !$payment || in_array($payment['status'], ['failed', 'expired', 'cancelled'], true);
    }

    private static function close(\WC_Order $order, ?array $payment): ?array
    {
        if ($payment && $payment['status'] === 'pending') {
            try {
                // If it is paid at this very moment, the gateway reverses it.
                $payment = Sync::apply($order, Api::post("/payments/{$payment['id']}/cancel"));
            } catch (ApiError $error) {
                $payment = Sync::refresh($order);
                if ($payment['status'] === 'pending') {
                    throw $error;
                }
            }
        }
        if ($payment && $payment['status'] === 'processing') {
            /* translators: %s: an order's number */
            $text = __('The bank is still answering about the payment for order %s. Try again in a minute.', 'sluice-payments');
            throw new Failure(sprintf($text, $order->get_order_number()));
        }
        return $payment;
    }

    private static function requestFor(\WC_Order $order): array
    {
        $amount = Money::dueOn($order);
        $hasReceipt = Settings::get('receipts') === 'yes' && $order->get_currency() === 'RUB';
        return array_filter([
            'amount' => $amount,
            'currency' => $order->get_currency(),
            'capture' => Settings::get('capture'),
            'email' => $order->get_billing_email(),
            // The gateway refuses a number that it cannot read, so one is sent only where a receipt has nowhere else to go.
            'phone' => $hasReceipt && !$order->get_billing_email() ? $order->get_billing_phone() : null,
            'returnUrl' => Pages::returnUrl($order),
            'metadata' => [self::ORDER_KEY => (string) $order->get_id()],
            'receipt' => $hasReceipt ? Receipts::ofSale($order, $amount, Settings::get('receipt_method')) : null,
        ]);
    }

    private static function create(\WC_Order $order, array $request, string $terms): array
    {
        $number = Api::text((string) $order->get_order_number(), 80);
        // The same order, on the same terms and after the same payment, gives the same reference, and so the same payment.
        $suffix = substr(hash('sha256', $order->get_order_key() . Record::of($order)['id'] . $terms), 0, 10);
        $payment = Api::post('/payments', $request + [
            'reference' => "$number-$suffix",
            /* translators: %s: an order's number */
            'description' => sprintf(__('Order %s', 'sluice-payments'), $number),
        ]);
        Record::begin($order, [
            'id' => $payment['id'],
            'terms' => $terms,
            'status' => 'pending',
            'receipt' => isset($request['receipt']) ? Settings::get('receipt_method') : null,
        ]);
        $order->save();
        return $payment;
    }
}
