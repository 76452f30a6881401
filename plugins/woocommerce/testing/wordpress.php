<?php

// As much of WordPress and WooCommerce as the plug-in's logic calls, kept in memory. Its requests are real ones.

const ABSPATH = __DIR__;
const WEEK_IN_SECONDS = 604800;

final class Site
{
    public static array $options = [];
    public static array $hooks = [];
    public static array $orders = [];
    public static array $refunds = [];
    public static array $session = [];
    public static int $lastId = 0;
    /** Of the next POST: its "request" or its "answer" is lost. */
    public static ?string $lose = null;
    /** The last request that was lost, which may yet arrive. */
    public static array $lostRequest = [];
}

function add_action(string $hook, $callback): void
{
    Site::$hooks[$hook][] = $callback;
}

function do_action(string $hook, ...$arguments): void
{
    array_map(fn ($callback) => $callback(...$arguments), Site::$hooks[$hook] ?? []);
}

function wp_remote_request(string $url, array $request)
{
    $lose = $request['method'] === 'POST' ? Site::$lose : null;
    Site::$lose = $lose ? null : Site::$lose;
    if ($lose === 'request') {
        Site::$lostRequest = json_decode($request['body'], true);
        return new WP_Error('http_request_failed', 'timed out');
    }
    $curl = curl_init($url);
    curl_setopt_array($curl, [
        CURLOPT_CUSTOMREQUEST => $request['method'],
        CURLOPT_HTTPHEADER => array_map(fn ($name) => "$name: {$request['headers'][$name]}", array_keys($request['headers'])),
        CURLOPT_RETURNTRANSFER => true,
    ] + (isset($request['body']) ? [CURLOPT_POSTFIELDS => $request['body']] : []));
    $body = curl_exec($curl);
    return $lose ? new WP_Error('http_request_failed', 'timed out') : [curl_getinfo($curl, CURLINFO_RESPONSE_CODE), $body];
}

/** It saves the refund, then asks the gateway, and deletes the refund if that fails. */
function wc_create_refund(array $fields)
{
    $order = wc_get_order($fields['order_id']);
    if ($fields['amount'] > round($order->get_total() - $order->get_total_refunded(), 2)) {
        return new WP_Error('error', 'Invalid refund amount.');
    }
    $refund = new WC_Order_Refund(0, $fields);
    do_action('woocommerce_create_refund', $refund);
    $result = empty($fields['refund_payment']) ?: (new Sluice\WooCommerce\Gateway())->process_refund($order->get_id());
    if (is_wp_error($result)) {
        $refund->delete();
        return $result;
    }
    if (round($order->get_total() - $order->get_total_refunded(), 2) <= 0) {
        wc_get_order($order->get_id())->update_status('refunded');
    }
    return $refund;
}

// phpcs:disable Squiz.Functions.MultiLineFunctionDeclaration, Squiz.WhiteSpace.ScopeClosingBrace, Generic.Formatting.DisallowMultipleStatements
function add_filter(string $hook, $callback): void { add_action($hook, $callback); }
function apply_filters(string $hook, $value) { return $value; }
function did_action(): int { return 0; }
function __(string $text): string { return $text; }
function esc_html(string $text): string { return htmlspecialchars($text); }
function wp_strip_all_tags(string $text): string { return trim(strip_tags($text)); }
function sanitize_text_field(string $text): string { return $text; }
function wp_unslash(string $text): string { return $text; }
function wc_format_decimal(string $text): string { return $text; }
function wp_json_encode($value, int $flags = 0): string { return json_encode($value, $flags | JSON_THROW_ON_ERROR); }
function wp_date(string $format, int $time): string { return gmdate($format, $time); }
function determine_locale(): string { return 'en_US'; }
function plugin_basename(string $file): string { return basename($file); }
function home_url(string $path): string { return Site::$options['home'] . $path; }
function add_query_arg(...$given): string { $url = array_pop($given); return "$url?" . http_build_query(is_array($given[0]) ? $given[0] : [$given[0] => $given[1]]); }
function get_option(string $name, $default = false) { return Site::$options[$name] ?? $default; }
function update_option(string $name, $value): void { Site::$options[$name] = $value; }
function delete_option(string $name): void { unset(Site::$options[$name]); }
function get_transient(string $name) { return get_option($name); }
function set_transient(string $name, $value): void { update_option($name, $value); }
function delete_transient(string $name): void { delete_option($name); }
function wp_cache_supports(): bool { return false; }
function is_admin(): bool { return false; }
function current_user_can(): bool { return true; }
function is_wp_error($value): bool { return $value instanceof WP_Error; }
function wp_remote_retrieve_response_code(array $response): int { return $response[0]; }
function wp_remote_retrieve_body(array $response): string { return $response[1]; }
function wc_get_order(int $id) { return isset(Site::$orders[$id]) ? new WC_Order(Site::$orders[$id]) : false; }
function wc_get_logger(): WooCommerce { return WC(); }
function WC(): WooCommerce { return new WooCommerce(); }

/** One request runs at a time here, so every lock is free. */
$wpdb = new class {
    public string $options = 'wp_options';
    public function prepare(string $query): string { return $query; }
    public function query(): int { return 1; }
};

final class WooCommerce
{
    public self $session;
    public function __construct() { $this->session = $this; }
    public function get(string $name) { return Site::$session[$name] ?? null; }
    public function set(string $name, $value): void { Site::$session[$name] = $value; }
    public function get_customer_id(): string { return 'guest'; }
    public function warning(): void {}
}

final class WP_Error
{
    private string $message;
    public function __construct(string $code, string $message) { $this->message = $message; }
    public function get_error_message(): string { return $this->message; }
}

abstract class WC_Payment_Gateway
{
    public $id;
    public $title;
    public $description;
    public $method_title;
    public $method_description;
    public $supports;
    public $form_fields;
    public function init_settings(): void {}
    public function get_option(): string { return ''; }
}

/** `get_total()` reads the field `total`, and so on. */
abstract class WC_Data
{
    public array $fields;
    public function __construct(array $fields) { $this->fields = $fields; }
    public function __call(string $name, array $given) { return strpos($name, 'set_') === 0 ? $this->fields[substr($name, 4)] = $given[0] : $this->fields[substr($name, 4)]; }
    public function get_meta(string $name) { return $this->fields[$name] ?? ''; }
    public function update_meta_data(string $name, $value): void { $this->fields[$name] = $value; }
    public function get_items($types): array { return array_map(fn ($item) => new WC_Order_Item($item), array_filter($this->fields['items'] ?? [], fn ($item) => in_array($item['type'], (array) $types, true))); }
}

final class WC_Order_Item extends WC_Data
{
    public function is_type(string $type): bool { return $this->fields['type'] === $type; }
    public function get_product(): bool { return false; }
}

final class WC_Order_Refund extends WC_Data
{
    public function __construct(int $id, array $new = []) { $this->fields = Site::$refunds[$id] ?? $new + ['id' => ++Site::$lastId, 'parent_id' => $new['order_id'], 'reason' => '']; $this->save_meta_data(); }
    public function save_meta_data(): void { Site::$refunds[$this->get_id()] = $this->fields; }
    public function delete(): void { unset(Site::$refunds[$this->get_id()]); }
}

/** Each is a copy, and stores only what was changed in it, when it is saved. */
final class WC_Order extends WC_Data
{
    private array $read;
    public function __construct(array $fields) { $this->fields = $this->read = $fields; }
    public function get_order_number(): string { return (string) $this->get_id(); }
    public function has_status($statuses): bool { return in_array($this->get_status(), (array) $statuses, true); }
    public function is_paid(): bool { return $this->has_status(['processing', 'completed']); }
    public function needs_payment(): bool { return $this->has_status(['pending', 'failed']); }
    public function add_order_note(string $note): void { Site::$orders[$this->get_id()]['notes'][] = $note; }
    public function update_status(string $status): void { $this->set_status($status); $this->save(); }
    public function payment_complete(): void { $this->is_paid() || $this->update_status('processing'); }
    public function get_total_refunded(): float { return array_sum(array_map(fn ($refund) => $refund->get_amount(), $this->get_refunds())); }
    public function get_refunds(): array { return array_map(fn ($refund) => new WC_Order_Refund($refund['id']), array_filter(Site::$refunds, fn ($refund) => $refund['parent_id'] === $this->get_id())); }

    public function save(): void
    {
        $changes = array_filter($this->fields, fn ($value, $name) => $value !== ($this->read[$name] ?? null), ARRAY_FILTER_USE_BOTH);
        Site::$orders[$this->get_id()] = $changes + Site::$orders[$this->get_id()];
        $this->read = $this->fields;
        if (isset($changes['status'])) {
            do_action('woocommerce_order_status_changed', $this->get_id());
        }
    }
}
