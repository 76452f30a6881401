<?php

namespace Sluice\WooCommerce;

/** The settings page, in the form that WooCommerce draws and saves. */
final class SettingsForm
{
    public static function fields(): array
    {
        $fields = self::ofGateway() + self::ofPayments() + self::ofReceipts();
        foreach (Settings::DEFAULTS as $name => $default) {
            $fields[$name]['default'] = $default;
        }
        return $fields;
    }

    private static function ofGateway(): array
    {
        return [
            'enabled' => [
                'type' => 'checkbox',
                'title' => __('Payments', 'sluice-payments'),
                'label' => __('Offer Sluice at the checkout', 'sluice-payments'),
            ],
            'url' => [
                'type' => 'text',
                'title' => __('Gateway address', 'sluice-payments'),
                'placeholder' => 'https://pay.example',
            ],
            'secret_key' => [
                'type' => 'password',
                'title' => __('Secret key', 'sluice-payments'),
                'description' => __('From the gateway’s cabinet. With a test key, no money moves.', 'sluice-payments'),
                'custom_attributes' => ['autocomplete' => 'new-password'],
            ],
        ];
    }

    private static function ofPayments(): array
    {
        return [
            'title' => [
                'type' => 'safe_text',
                'title' => __('Name at the checkout', 'sluice-payments'),
                'placeholder' => __('Pay online', 'sluice-payments'),
            ],
            'description' => [
                'type' => 'text',
                'title' => __('Description at the checkout', 'sluice-payments'),
                'placeholder' => __('You will pay on the next page.', 'sluice-payments'),
            ],
            'display' => [
                'type' => 'select',
                'title' => __('Where the payer pays', 'sluice-payments'),
                'options' => [
                    'redirect' => __('On the gateway’s page', 'sluice-payments'),
                    'widget' => __('In a widget on this site', 'sluice-payments'),
                ],
                'description' => __('For the widget, add this site to the terminal’s “Sites that may embed the widget” in the cabinet.', 'sluice-payments'),
            ],
            'capture' => [
                'type' => 'select',
                'title' => __('When the money is taken', 'sluice-payments'),
                'options' => [
                    'automatic' => __('At once', 'sluice-payments'),
                    'manual' => __('Later: hold it on the card first', 'sluice-payments'),
                ],
                'description' => __('A hold is captured when the order becomes Processing or Completed, and released when it is cancelled.', 'sluice-payments'),
            ],
        ];
    }

    private static function ofReceipts(): array
    {
        // The rate of 20% ended with 2025.
        $percents = array_diff(Receipts::RATES, ['none', '20']);
        return [
            'receipts' => [
                'type' => 'checkbox',
                'title' => __('Fiscal receipts', 'sluice-payments'),
                'label' => __('Send the order’s lines for its receipts (54-FZ)', 'sluice-payments'),
                'description' => __('The terminal needs a cash register. Only orders in roubles get receipts.', 'sluice-payments'),
            ],
            'receipt_method' => [
                'type' => 'select',
                'title' => __('A payment is', 'sluice-payments'),
                'options' => [
                    'full-prepayment' => __('A prepayment, closed when the order is completed', 'sluice-payments'),
                    'full-payment' => __('A full payment, with one receipt', 'sluice-payments'),
                ],
            ],
            'vat' => [
                'type' => 'select',
                'title' => __('Default VAT', 'sluice-payments'),
                'options' => ['none' => __('No VAT', 'sluice-payments')]
                    + array_combine($percents, array_map(fn ($percent) => "$percent%", $percents)),
                'description' => __('For items that have no tax rate in WooCommerce. Their prices are taken to include it.', 'sluice-payments'),
            ],
        ];
    }
}
