<?php

namespace Sluice\WooCommerce;

use Automattic\WooCommerce\StoreApi\Exceptions\RouteException;

/** A payer may leave our page open, and pay in another way. Our payment is then closed first. */
final class OtherMethods
{
    public static function atClassicCheckout(int $orderId): void
    {
        $objection = self::objectionAtCheckout(wc_get_order($orderId));
        if ($objection) {
            throw new \Exception(esc_html($objection));
        }
    }

    public static function atBlockCheckout(\WC_Order $order): void
    {
        $objection = self::objectionAtCheckout($order);
        if ($objection) {
            throw new RouteException('sluice_earlier_payment', esc_html($objection), 400);
        }
    }

    /** WooCommerce has checked this form's nonce. */
    public static function atPayPage(\WC_Order $order): void
    {
        $isOther = sanitize_key(wp_unslash($_POST['payment_method'] ?? '')) !== Settings::GATEWAY;
        $objection = $isOther ? self::objectionTo(fn () => self::withdraw($order)) : null;
        if ($objection) {
            wc_add_notice(esc_html($objection), 'error');
            wp_safe_redirect($order->get_checkout_payment_url());
            exit;
        }
    }

    private static function objectionAtCheckout(\WC_Order $order): ?string
    {
        if ($order->get_payment_method() === Settings::GATEWAY || !Cart::hasOrder()) {
            return null;
        }
        return self::objectionTo(fn () => Cart::place($order, fn () => self::withdraw($order)));
    }

    private static function objectionTo(callable $work): ?string
    {
        try {
            $work();
        } catch (ApiError $error) {
            // A gateway that is down must not stop the other ways of paying. Money that still comes is noted on its order.
            wc_get_logger()->warning($error->getMessage(), ['source' => 'sluice']);
        } catch (Failure $failure) {
            return $failure->getMessage();
        }
        return null;
    }

    private static function withdraw(\WC_Order $placed): void
    {
        if (Record::of($placed)['status'] !== 'pending') {
            return;
        }
        Lock::order($placed->get_id(), function (\WC_Order $order): void {
            Payments::withdraw($order);
            if (Record::isPaid($order)) {
                throw new Failure(__('This order has already been paid.', 'sluice-payments'));
            }
        });
    }
}
