<?php

namespace Sluice\WooCommerce;

/** The payment method, as WooCommerce calls it. */
final class Gateway extends \WC_Payment_Gateway
{
    public function __construct()
    {
        $this->id = Settings::GATEWAY;
        $this->method_title = 'Sluice';
        $this->method_description = __('Takes payments through your Sluice gateway, with holds, refunds and fiscal receipts.', 'sluice-payments');
        $this->supports = ['products', 'refunds'];
        $this->form_fields = SettingsForm::fields();
        $this->init_settings();
        // Left empty, they follow the language of the page.
        $this->title = $this->get_option('title') ?: $this->form_fields['title']['placeholder'];
        $this->description = $this->get_option('description') ?: $this->form_fields['description']['placeholder'];
        add_action("woocommerce_update_options_payment_gateways_$this->id", [$this, 'process_admin_options']);
    }

    public function needs_setup(): bool
    {
        return Settings::get('url') === '' || Settings::get('secret_key') === '';
    }

    public function is_available(): bool
    {
        return parent::is_available() && !$this->needs_setup();
    }

    /** Both checkouts, and the page for paying an order, show the payer what this throws. */
    public function process_payment($orderId): array
    {
        $order = wc_get_order($orderId);
        $open = fn () => Pages::checkoutUrl($order->get_id());
        try {
            $isFromCart = !did_action('woocommerce_before_pay_action') && WC()->session;
            $url = $isFromCart ? Cart::place($order, $open) : $open();
        } catch (Failure $failure) {
            throw new \Exception(esc_html(Pages::explain($order, $failure)));
        }
        if ($url && Settings::get('display') === 'widget') {
            $url = $order->get_checkout_payment_url(true);
        }
        return ['result' => 'success', 'redirect' => $url ?? Pages::returnUrl($order)];
    }

    public function can_refund_order($order): bool
    {
        return parent::can_refund_order($order) && Record::of($order)['status'] === 'succeeded';
    }

    /** WooCommerce has checked the nonce and the manager's capability. */
    public function process_refund($orderId, $amount = null, $reason = '')
    {
        $seenRefunded = isset($_POST['refunded_amount'])
            ? wc_format_decimal(sanitize_text_field(wp_unslash($_POST['refunded_amount'])))
            : null;
        try {
            Refunds::send((int) $orderId, $seenRefunded);
            return true;
        } catch (Failure $failure) {
            return new \WP_Error('sluice_refund', $failure->getMessage());
        }
    }

    /** WooCommerce has checked the nonce and the manager's capability. */
    public function process_admin_options(): bool
    {
        $isSaved = parent::process_admin_options();
        try {
            if (!$this->needs_setup()) {
                Endpoint::connect();
            }
        } catch (ApiError $error) {
            $this->add_error($error->getMessage());
        }
        foreach ($this->get_errors() as $error) {
            \WC_Admin_Settings::add_error("Sluice: $error");
        }
        return $isSaved;
    }

    public function validate_url_field(string $key, ?string $typed): string
    {
        return Settings::readUrl(wp_unslash($typed ?? ''));
    }

    public function admin_options(): void
    {
        parent::admin_options();
        if ($this->needs_setup()) {
            return;
        }
        $text = Endpoint::isConnected()
            /* translators: %s: a web address */
            ? sprintf(__('Connected. The gateway sends its webhooks to %s', 'sluice-payments'), Endpoint::url())
            : __('The gateway sends no webhooks to this shop yet. Save these settings to connect it.', 'sluice-payments');
        printf('<p><strong>%s</strong></p>', esc_html($text));
    }
}
