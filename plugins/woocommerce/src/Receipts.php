<?php

namespace Sluice\WooCommerce;

/** Reads an order's goods, fees and delivery for its fiscal receipts. */
final class Receipts
{
    public const RATES = ['none', '0', '5', '7', '10', '20', '22'];

    private const ITEM_TYPES = ['line_item', 'fee', 'shipping'];

    /** For a sale or a capture: the order as it stands, less any items that were refunded while it was only held. */
    public static function ofSale(\WC_Order $order, int $amount, string $method): array
    {
        $items = array_map(fn ($item) => self::itemOf($order, $item), $order->get_items(self::ITEM_TYPES));
        foreach ($order->get_refunds() as $refund) {
            foreach (self::itemsOfRefund($order, $refund) as $id => $returned) {
                $items[$id]['amount'] -= $returned['amount'];
                $items[$id]['quantity'] -= $returned['quantity'];
            }
        }
        foreach ($items as ['name' => $name, 'vat' => $vat, 'amount' => $cost]) {
            if ($cost > 0 && !in_array($vat, self::RATES, true)) {
                /* translators: 1: an item's name, 2: a number */
                $text = __('“%1$s” is taxed at %2$s%%, which is not a rate of VAT that a receipt can have.', 'sluice-payments');
                throw new Failure(sprintf($text, $name, $vat));
            }
        }
        return ['lines' => Lines::ofSale($items, $amount, $method)];
    }

    /** It draws on the gateway's own list, which knows of earlier refunds and closing receipts. Null if that falls short. */
    public static function ofRefund(\WC_Order $order, \WC_Order_Refund $refund, int $amount): ?array
    {
        $left = Api::get('/payments/' . Record::of($order)['id'] . '/receipt-lines')['refundable'];
        if (array_sum(array_column($left, 'amount')) < $amount) {
            return null;
        }
        return ['lines' => Lines::ofRefund($left, self::itemsOfRefund($order, $refund), $amount)];
    }

    /** The second receipt of a prepayment, which says that the goods have been handed over. */
    public static function close(\WC_Order $order): void
    {
        $path = '/payments/' . Record::of($order)['id'];
        if (Api::get("$path/receipt-lines")['prepaid']) {
            Api::post("$path/closing-receipts");
            Record::note($order, __('The closing receipt has been sent to the cash register.', 'sluice-payments'));
        }
    }

    /** By the ids of the order's own items. A refund's amounts and quantities are negative. */
    private static function itemsOfRefund(\WC_Order $order, \WC_Order_Refund $refund): array
    {
        $sold = $order->get_items(self::ITEM_TYPES);
        $items = [];
        foreach ($refund->get_items(self::ITEM_TYPES) as $item) {
            $id = (int) $item->get_meta('_refunded_item_id');
            if (isset($sold[$id])) {
                $returned = ['amount' => -self::amountOf($item), 'quantity' => max(0, -$item->get_quantity())];
                $items[$id] = $returned + self::itemOf($order, $sold[$id]);
            }
        }
        return $items;
    }

    private static function amountOf(\WC_Order_Item $item): int
    {
        // The item's own total of tax may be rounded to whole roubles, and its parts are not.
        $tax = array_sum(array_map('floatval', $item->get_taxes()['total']));
        return Money::minor((float) $item->get_total() + $tax, 'RUB');
    }

    private static function itemOf(\WC_Order $order, \WC_Order_Item $item): array
    {
        $product = $item->is_type('line_item') ? $item->get_product() : null;
        $isGoods = $item->is_type('line_item') && !($product && $product->is_virtual());
        $words = apply_filters('sluice_receipt_item', [
            'name' => html_entity_decode(wp_strip_all_tags($item->get_name()), ENT_QUOTES | ENT_HTML5, 'UTF-8'),
            'vat' => self::rateOf($order, $item),
            'subject' => $isGoods ? 'goods' : 'service',
        ], $item, $order);
        $name = Api::text($words['name'], 128);
        // A receipt is in Russian, whatever the language of the page that asks for it.
        $fallback = $item->is_type('shipping') ? 'Доставка' : ($isGoods ? 'Товар' : 'Услуга');
        return [
            'name' => preg_match('/[\p{L}\p{N}]/u', $name) ? $name : $fallback,
            'vat' => (string) $words['vat'],
            'subject' => $words['subject'],
            'amount' => self::amountOf($item),
            'quantity' => $item->get_quantity(),
        ];
    }

    /** The rate that WooCommerce charged on the item, or where it has none, the one in the settings. */
    private static function rateOf(\WC_Order $order, \WC_Order_Item $item): string
    {
        $taxes = $item->get_taxes()['total'];
        $percents = [];
        foreach ($order->get_items('tax') as $rate) {
            $tax = $taxes[$rate->get_rate_id()] ?? '';
            // An order that was edited may list a rate on an item that does not bear it.
            if ($tax !== '' && ((float) $tax !== 0.0 || (float) $rate->get_rate_percent() === 0.0)) {
                $percents[] = (float) $rate->get_rate_percent();
            }
        }
        return $percents ? (string) array_sum($percents) : Settings::get('vat');
    }
}
