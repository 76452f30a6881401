<?php

namespace Sluice\WooCommerce;

/**
 * Makes an order agree with its payment. It goes by what the gateway says now, and never by what an event or a browser
 * says has happened. So a repeated, late or missed event changes nothing in the outcome. Call it under the order's lock.
 */
final class Sync
{
    /** Returns the payment, or null if the order has none. */
    public static function refresh(\WC_Order $order): ?array
    {
        $id = Record::of($order)['id'];
        return $id ? self::apply($order, Api::get("/payments/$id")) : null;
    }

    /** `$payment` is an answer that the gateway gave while the lock was held. It is returned. */
    public static function apply(\WC_Order $order, array $payment): array
    {
        $known = Record::of($order);
        if ($known['status'] === Record::SURPLUS || $payment['status'] === 'processing') {
            return $payment;
        }
        // A checkout in another tab may have set a paid order back to pending. It is then paid by the same payment again.
        if (Record::isPaid($order) && $order->has_status('pending')) {
            $known['status'] = 'pending';
        }
        $now = [
            'status' => $payment['status'],
            'captured' => $payment['amountCaptured'],
            'decline' => $payment['decline']['reason'] ?? null,
        ];
        if (array_replace($known, $now) !== $known) {
            Record::change($order, $now);
            self::follow($order, $known, $payment);
            $order->save();
        }
        if (Record::of($order)['status'] !== Record::SURPLUS) {
            RefundBook::reconcile($order, $payment, $known['captured'] - $now['captured']);
        }
        return $payment;
    }

    private static function follow(\WC_Order $order, array $known, array $payment): void
    {
        $status = $payment['status'];
        if ($status === 'pending' && $payment['decline']) {
            /* translators: %s: a reason, such as insufficient-funds */
            $text = __('A try at paying was declined (%s). The payer can try again.', 'sluice-payments');
            Record::note($order, sprintf($text, $payment['decline']['reason']));
        } elseif ($status === $known['status'] || $known['status'] === 'succeeded') {
            return;
        } elseif ($status === 'authorised' || $status === 'succeeded') {
            self::accept($order, $payment);
        } elseif ($known['status'] === 'authorised') {
            Record::note($order, __('The hold has ended, and no money was taken.', 'sluice-payments'));
            $order->set_date_paid(null);
            if (!$order->has_status(['cancelled', 'refunded'])) {
                $order->update_status($status === 'failed' ? 'failed' : 'cancelled');
            }
        } else {
            /* translators: %s: a payment's id */
            Record::note($order, sprintf(__('Payment %s has ended unpaid.', 'sluice-payments'), $payment['id']));
        }
    }

    private static function accept(\WC_Order $order, array $payment): void
    {
        $isHeld = $payment['status'] === 'authorised';
        $paid = Money::text($payment[$isHeld ? 'amountCapturable' : 'amountCaptured'], $payment['currency']);
        $due = Money::text(Money::dueOn($order), $order->get_currency());
        if ($order->get_payment_method() !== Settings::GATEWAY) {
            if (!$order->has_status(['pending', 'failed', 'cancelled'])) {
                Record::change($order, ['status' => Record::SURPLUS]);
                /* translators: 1: an amount, 2: a payment's id */
                $text = __('%1$s came by payment %2$s, though this order has another payment method. Give it back in the gateway’s cabinet.', 'sluice-payments');
                Record::note($order, sprintf($text, $paid, $payment['id']));
                return;
            }
            $order->set_payment_method(WC()->payment_gateways()->payment_gateways()[Settings::GATEWAY]);
        }
        $order->set_transaction_id($payment['id']);
        RefundBook::markUncaptured($order);
        if (!$payment['livemode']) {
            Record::note($order, __('This is a test payment, so no money has moved.', 'sluice-payments'));
        }
        if ($paid !== $due) {
            /* translators: 1, 2: amounts */
            $text = __('The payment is for %1$s, but the order is for %2$s. Check it before you ship.', 'sluice-payments');
            Record::note($order, sprintf($text, $paid, $due));
            $order->update_status('on-hold');
        } elseif ($isHeld) {
            /* translators: 1: an amount, 2: a date and time */
            $text = __('%1$s is held until %2$s. Capture it or release it under Order actions.', 'sluice-payments');
            $until = $payment['expiresAt'] ? wp_date('d.m.Y H:i', strtotime($payment['expiresAt'])) : '—';
            Record::note($order, sprintf($text, $paid, $until));
            $order->update_status('on-hold');
        } else {
            /* translators: %s: an amount */
            Record::note($order, sprintf(__('%s has been paid.', 'sluice-payments'), $paid));
            $order->payment_complete($payment['id']);
        }
    }
}
