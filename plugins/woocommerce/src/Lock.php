<?php

namespace Sluice\WooCommerce;

/**
 * Lets one request at a time work on an order, since a webhook, the payer's return and a manager's click often come
 * together. A lock is a row of the options table, whose unique name decides who has it.
 */
final class Lock
{
    /** The gateway waits 15 seconds for the answer to a webhook. */
    private const WAIT_SECONDS = 10;

    /** A lock this old was left by a request that died. */
    private const LIFE_SECONDS = 6 * Api::TIMEOUT_SECONDS;

    /** @var array<string, true> Those that this request has. Changing an order's status calls us again. */
    private static array $held = [];

    /** Hands `$work` the order as it is now stored, and returns what that returns. */
    public static function order(int $id, callable $work)
    {
        return self::hold("order_$id", function () use ($id, $work) {
            $order = wc_get_order($id);
            if (!$order instanceof \WC_Order) {
                throw new Failure(__('There is no such order.', 'sluice-payments'));
            }
            return $work($order);
        });
    }

    public static function hold(string $name, callable $work)
    {
        $option = "sluice_lock_$name";
        if (isset(self::$held[$option])) {
            return $work();
        }
        $takenAt = self::take($option);
        self::$held[$option] = true;
        try {
            // What this request read before it had the lock may have been changed since.
            if (wp_cache_supports('flush_runtime')) {
                wp_cache_flush_runtime();
            }
            return $work();
        } finally {
            unset(self::$held[$option]);
            self::free($option, $takenAt);
        }
    }

    private static function take(string $option): int
    {
        global $wpdb;
        // add_option() would overwrite the row of a request that came a moment earlier.
        $insert = "INSERT IGNORE INTO $wpdb->options (option_name, option_value, autoload) VALUES (%s, %s, 'off')";
        for ($deadline = time() + self::WAIT_SECONDS; ($now = time()) <= $deadline; usleep(200_000)) {
            self::free($option, $now - self::LIFE_SECONDS);
            if ($wpdb->query($wpdb->prepare($insert, $option, $now))) {
                return $now;
            }
        }
        throw new Failure(__('This order’s payment is being worked on. Try again in a minute.', 'sluice-payments'));
    }

    private static function free(string $option, int $takenBy): void
    {
        global $wpdb;
        $delete = "DELETE FROM $wpdb->options WHERE option_name = %s AND option_value <= %s";
        $wpdb->query($wpdb->prepare($delete, $option, $takenBy));
    }
}
