<?php

// A shop with the plug-in loaded. Each line of its input is `[command, ...arguments]`, and gets a line of JSON back.

use Sluice\WooCommerce\{Endpoint, Gateway, Lines, Money, Settings, Webhooks};

require __DIR__ . '/wordpress.php';
require __DIR__ . '/../sluice-payments.php';

set_error_handler(function (int $level, string $message, string $file, int $line): void {
    throw new Error("$message at $file:$line");
});

$commands = [
    'connect' => function (string $home, array $settings): void {
        update_option('home', $home);
        update_option(Settings::OPTION, $settings);
        Endpoint::connect();
    },
    'order' => function (array $fields): int {
        $id = ++Site::$lastId;
        Site::$orders[$id] = $fields + [
            'id' => $id,
            'order_key' => uniqid(),
            'status' => 'pending',
            'currency' => 'RUB',
            'payment_method' => 'sluice',
            'billing_email' => 'anna@example.com',
            'notes' => [],
        ];
        return $id;
    },
    'edit' => function (int $id, array $fields): void {
        $order = wc_get_order($id);
        $order->fields = $fields + $order->fields;
        $order->save();
    },
    'read' => fn (int $id) => Site::$orders[$id] + ['refunded' => Money::minor(wc_get_order($id)->get_total_refunded(), 'RUB')],
    'place' => fn (int $id) => (new Gateway())->process_payment($id)['redirect'],
    'placeOtherwise' => fn (int $id) => do_action('woocommerce_checkout_order_processed', $id),
    'emptyCart' => fn () => do_action('woocommerce_cart_emptied'),
    'act' => fn (int $id, string $action) => do_action("woocommerce_order_action_sluice_$action", wc_get_order($id)),
    'refund' => function (int $id, array $fields, array $form = []): void {
        $_POST = $form;
        $refund = wc_create_refund($fields + ['order_id' => $id, 'refund_payment' => true]);
        if (is_wp_error($refund)) {
            throw new Exception($refund->get_error_message());
        }
    },
    'webhook' => fn (array $headers, string $body, int $secondsLater = 0) => Webhooks::answer($headers, $body, time() + $secondsLater)[0],
    'lose' => fn (string $what) => Site::$lose = $what,
    'lostRequest' => fn () => Site::$lostRequest,
    'linesOfSale' => [Lines::class, 'ofSale'],
    'linesOfRefund' => [Lines::class, 'ofRefund'],
    'minor' => [Money::class, 'minor'],
    'readUrl' => [Settings::class, 'readUrl'],
];

while ($line = fgets(STDIN)) {
    $arguments = json_decode($line, true);
    try {
        $answer = ['result' => $commands[array_shift($arguments)](...$arguments)];
    } catch (Exception $error) {
        $answer = ['error' => $error->getMessage()];
    }
    echo json_encode($answer, JSON_THROW_ON_ERROR), "\n";
}
