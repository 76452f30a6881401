<?php

namespace Sluice\WooCommerce;

/** What a manager does to a payment from its order: by "Order actions", or by changing the order's status. */
final class OrderActions
{
    public const NAMES = ['sluice_capture', 'sluice_release', 'sluice_close_receipt', 'sluice_refresh'];

    public static function offer(array $actions, ?\WC_Order $order = null): array
    {
        $record = $order ? Record::of($order) : null;
        if (!$record || !$record['id']) {
            return $actions;
        }
        if ($record['status'] === 'authorised') {
            $actions['sluice_capture'] = __('Sluice: capture the hold', 'sluice-payments');
            $actions['sluice_release'] = __('Sluice: release the hold', 'sluice-payments');
        }
        if (self::isPrepaid($order)) {
            $actions['sluice_close_receipt'] = __('Sluice: send the closing receipt', 'sluice-payments');
        }
        return $actions + ['sluice_refresh' => __('Sluice: check the payment', 'sluice-payments')];
    }

    /** WooCommerce has checked the nonce of the order's form. */
    public static function run(string $name, \WC_Order $order): void
    {
        $works = [
            'sluice_capture' => [Holds::class, 'capture'],
            'sluice_release' => [Holds::class, 'release'],
            'sluice_close_receipt' => [Receipts::class, 'close'],
            'sluice_refresh' => [Sync::class, 'refresh'],
        ];
        if (current_user_can('edit_shop_orders') && isset(self::offer([], $order)[$name])) {
            self::attempt($order, $works[$name]);
        }
    }

    public static function followStatus(int $orderId): void
    {
        $order = wc_get_order($orderId);
        $status = Record::of($order)['status'];
        if ($status === 'pending' && !$order->has_status(['pending', 'failed', 'checkout-draft'])) {
            self::attempt($order, [Payments::class, 'withdraw']);
        } elseif ($status === 'authorised' && $order->has_status(['cancelled', 'refunded'])) {
            self::attempt($order, [Holds::class, 'release']);
        } elseif ($status === 'authorised' && $order->is_paid()) {
            self::attempt($order, [Holds::class, 'capture']);
            $order = wc_get_order($orderId);
            // Nobody should ship an order whose money has not been taken.
            if (Record::of($order)['status'] === 'authorised') {
                $order->set_date_paid(null);
                $order->update_status('on-hold');
            }
        }
        if ($order->has_status('completed') && self::isPrepaid($order)) {
            self::attempt($order, [Receipts::class, 'close']);
        }
    }

    private static function isPrepaid(\WC_Order $order): bool
    {
        ['status' => $status, 'receipt' => $method] = Record::of($order);
        return $status === 'succeeded' && $method === 'full-prepayment';
    }

    /** A failure is noted on the order, and shown at the top of the manager's next page. */
    private static function attempt(\WC_Order $order, callable $work): void
    {
        try {
            Lock::order($order->get_id(), $work);
        } catch (Failure $failure) {
            Record::note($order, $failure->getMessage());
            if (is_admin() && !wp_doing_ajax()) {
                \WC_Admin_Meta_Boxes::add_error(esc_html('Sluice: ' . $failure->getMessage()));
            }
        }
    }
}
