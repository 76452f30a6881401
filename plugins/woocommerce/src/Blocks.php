<?php

namespace Sluice\WooCommerce;

use Automattic\WooCommerce\Blocks\Payments\Integrations\AbstractPaymentMethodType;

/** Lists the gateway in the block checkout, which then pays through the same Gateway as the classic one. */
final class Blocks extends AbstractPaymentMethodType
{
    protected $name = Settings::GATEWAY;

    public function initialize(): void
    {
    }

    public function is_active(): bool
    {
        return Settings::get('enabled') === 'yes';
    }

    public function get_payment_method_script_handles(): array
    {
        return [Assets::register('blocks', ['wc-blocks-registry', 'wc-settings', 'wp-element', 'wp-html-entities'])];
    }

    public function get_payment_method_data(): array
    {
        $gateway = WC()->payment_gateways()->payment_gateways()[Settings::GATEWAY];
        return [
            'title' => wp_strip_all_tags($gateway->get_title()),
            'description' => wp_strip_all_tags($gateway->get_description()),
            'supports' => $gateway->supports,
        ];
    }
}
