<?php

/**
 * Plugin Name:          Sluice for WooCommerce
 * Description:          Takes payments through your Sluice gateway, with holds, refunds and fiscal receipts.
 * Version:              0.0.0
 * Requires at least:    6.9
 * Requires PHP:         7.4
 * Requires Plugins:     woocommerce
 * WC requires at least: 10.0
 * WC tested up to:      10.9
 * License:              Apache-2.0
 * Text Domain:          sluice-payments
 * Domain Path:          /languages
 * Update URI:           false
 */

namespace Sluice\WooCommerce;

use Automattic\WooCommerce\Utilities\FeaturesUtil;

defined('ABSPATH') || exit;

require_once __DIR__ . '/autoload.php';

add_action('init', function (): void {
    load_plugin_textdomain('sluice-payments', false, dirname(plugin_basename(__FILE__)) . '/languages');
}, 0);

add_action('before_woocommerce_init', function (): void {
    FeaturesUtil::declare_compatibility('custom_order_tables', __FILE__);
    FeaturesUtil::declare_compatibility('cart_checkout_blocks', __FILE__);
});

add_filter('plugin_action_links_' . plugin_basename(__FILE__), function (array $links): array {
    $url = admin_url('admin.php?page=wc-settings&tab=checkout&section=' . Settings::GATEWAY);
    array_unshift($links, sprintf('<a href="%s">%s</a>', esc_url($url), esc_html__('Settings', 'sluice-payments')));
    return $links;
});

add_filter('woocommerce_payment_gateways', fn ($gateways) => array_merge($gateways, [Gateway::class]));
add_action('woocommerce_blocks_payment_method_type_registration', fn ($types) => $types->register(new Blocks()));

add_action('woocommerce_receipt_' . Settings::GATEWAY, [Pages::class, 'showWidget']);
add_action('woocommerce_api_' . Pages::RETURN_ROUTE, [Pages::class, 'welcomeBack']);
add_action('woocommerce_thankyou_' . Settings::GATEWAY, [Pages::class, 'sayIfUnconfirmed']);
add_action('woocommerce_api_' . Webhooks::ROUTE, [Webhooks::class, 'serve']);

add_action('woocommerce_checkout_order_processed', [OtherMethods::class, 'atClassicCheckout']);
add_action('woocommerce_store_api_checkout_order_processed', [OtherMethods::class, 'atBlockCheckout']);
add_action('woocommerce_before_pay_action', [OtherMethods::class, 'atPayPage']);
add_action('woocommerce_cart_emptied', [Cart::class, 'forgetPaidOrder']);

add_action('woocommerce_create_refund', [Refunds::class, 'noteDraft']);
add_action('woocommerce_order_status_changed', [OrderActions::class, 'followStatus']);
add_filter('woocommerce_order_actions', [OrderActions::class, 'offer'], 10, 2);
foreach (OrderActions::NAMES as $sluiceAction) {
    add_action("woocommerce_order_action_$sluiceAction", fn ($order) => OrderActions::run($sluiceAction, $order));
}
