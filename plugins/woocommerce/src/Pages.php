<?php

namespace Sluice\WooCommerce;

/** What the payer meets between the checkout and the thank-you page. The order's key stands in for a nonce, as in WooCommerce's own links. */
final class Pages
{
    public const RETURN_ROUTE = 'sluice_return';

    public static function returnUrl(\WC_Order $order): string
    {
        $query = ['wc-api' => self::RETURN_ROUTE, 'order' => $order->get_id(), 'key' => $order->get_order_key()];
        return add_query_arg($query, home_url('/'));
    }

    /** The gateway's page for the order, in the shop's language, or null if the order needs no payment. */
    public static function checkoutUrl(int $orderId): ?string
    {
        $url = Lock::order($orderId, [Payments::class, 'open']);
        $language = substr(determine_locale(), 0, 2);
        return $url && in_array($language, ['ru', 'en'], true) ? add_query_arg('lang', $language, $url) : $url;
    }

    /** The gateway's own words go to the order's notes, and not to the payer. */
    public static function explain(\WC_Order $order, Failure $failure): string
    {
        Record::note($order, $failure->getMessage());
        return $failure instanceof ApiError
            ? __('The payment could not be started. Please try again.', 'sluice-payments')
            : $failure->getMessage();
    }

    /** On WooCommerce's page for paying an order, to which both checkouts lead. It has checked the order's key. */
    public static function showWidget(int $orderId): void
    {
        $order = wc_get_order($orderId);
        try {
            $url = self::checkoutUrl($orderId);
        } catch (Failure $failure) {
            wc_print_notice(esc_html(self::explain($order, $failure)), 'error');
            return;
        }
        if (!$url) {
            printf('<p><a href="%s">%s</a></p>', esc_url(self::returnUrl($order)), esc_html__('This order has already been paid.', 'sluice-payments'));
            return;
        }
        wp_enqueue_script('sluice-loader', Settings::get('url') . '/widget.js', [], null, true);
        wp_enqueue_script(Assets::register('widget', ['sluice-loader']));
        printf(
            '<div id="sluice-widget" data-url="%1$s" data-return-url="%2$s"></div><p><a href="%1$s">%3$s</a></p>',
            esc_url($url),
            esc_url(self::returnUrl($order)),
            esc_html__('Pay on a separate page', 'sluice-payments')
        );
    }

    /** Coming back proves nothing, so the gateway is asked. This also serves a shop whose webhook is late. */
    public static function welcomeBack(): void
    {
        $order = wc_get_order(absint($_GET['order'] ?? 0));
        if (!$order instanceof \WC_Order || !$order->key_is_valid(sanitize_text_field(wp_unslash($_GET['key'] ?? '')))) {
            wp_die(esc_html__('There is no such order.', 'sluice-payments'), '', 404);
        }
        try {
            $isUnconfirmed = (Lock::order($order->get_id(), [Sync::class, 'refresh'])['status'] ?? null) === 'processing';
        } catch (Failure $failure) {
            $isUnconfirmed = true;
        }
        wp_safe_redirect(self::nextPage(wc_get_order($order->get_id()), $isUnconfirmed));
        exit;
    }

    public static function sayIfUnconfirmed(int $orderId): void
    {
        if (wc_get_order($orderId)->has_status('pending')) {
            printf('<p>%s</p>', esc_html__('Your payment has not been confirmed yet. If you have paid, do not pay again.', 'sluice-payments'));
        }
    }

    private static function nextPage(\WC_Order $order, bool $isUnconfirmed): string
    {
        if ($order->has_status('cancelled')) {
            /* translators: %s: an order's number */
            $text = __('Order %s has been cancelled, and you have not been charged for it.', 'sluice-payments');
            wc_add_notice(esc_html(sprintf($text, $order->get_order_number())), 'notice');
            return wc_get_cart_url();
        }
        if ($order->needs_payment() && !$isUnconfirmed) {
            wc_add_notice(esc_html__('The order has not been paid. You can try again.', 'sluice-payments'), 'notice');
            return $order->get_checkout_payment_url();
        }
        return $order->get_checkout_order_received_url();
    }
}
