<?php

namespace Sluice\WooCommerce;

/** Hears from the gateway. An event says only which payment to look at, so its order and its repeats do not matter. */
final class Webhooks
{
    public const ROUTE = 'sluice_webhook';

    /** The signature stands in for a nonce. */
    public static function serve(): void
    {
        $header = fn ($name) => sanitize_text_field(wp_unslash($_SERVER["HTTP_WEBHOOK_$name"] ?? ''));
        $headers = ['id' => $header('ID'), 'timestamp' => $header('TIMESTAMP'), 'signature' => $header('SIGNATURE')];
        [$status, $result] = self::answer($headers, (string) file_get_contents('php://input'), time());
        wp_send_json(['result' => $result], $status);
    }

    /** @return array{int, string} The HTTP status, and what was done. The gateway sends it again after any but 200. */
    public static function answer(array $headers, string $body, int $now): array
    {
        $fault = Signature::faultOf(Endpoint::secret(), $headers, $body, $now);
        if ($fault) {
            return [401, $fault];
        }
        try {
            return [200, self::follow(json_decode($body, true)) ? 'The order is up to date.' : 'It is about no order here.'];
        } catch (Failure $failure) {
            wc_get_logger()->warning($failure->getMessage(), ['source' => 'sluice']);
            return [503, $failure->getMessage()];
        }
    }

    /** An endpoint hears of all the merchant's payments, and another shop's order may have the same number. */
    private static function follow(array $event): bool
    {
        $isRefund = strpos($event['type'], 'refund.') === 0;
        $payment = $isRefund ? Api::get('/payments/' . $event['data']['paymentId']) : $event['data'];
        $orderId = (int) ($payment['metadata'][Payments::ORDER_KEY] ?? 0);
        if (!$orderId || !wc_get_order($orderId) instanceof \WC_Order) {
            return false;
        }
        return Lock::order($orderId, fn ($order) => Record::of($order)['id'] === $payment['id'] && Sync::refresh($order));
    }
}
