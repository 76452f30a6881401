<?php

namespace Sluice\WooCommerce;

/** The gateway's native API. Each call returns the answer's JSON, or throws an ApiError. */
final class Api
{
    public const TIMEOUT_SECONDS = 30;

    public static function get(string $path): array
    {
        return self::call('GET', $path, []);
    }

    public static function delete(string $path): array
    {
        return self::call('DELETE', $path, []);
    }

    /**
     * It sends no Idempotency-Key, under which a refusal would be repeated for a day. Payments and refunds have a
     * reference instead, and the gateway makes a final capture, a cancellation or a whole closing receipt only once.
     */
    public static function post(string $path, array $fields = []): array
    {
        return self::call('POST', $path, ['body' => wp_json_encode((object) $fields, JSON_UNESCAPED_UNICODE)]);
    }

    /** Text as the API takes it: on one line, and of at most so many characters. */
    public static function text(string $text, int $length): string
    {
        $line = trim((string) preg_replace('/[\p{Cc}\p{Z}]+/u', ' ', $text));
        return rtrim((string) preg_replace("/^(.{{$length}}).+/u", '$1', $line));
    }

    private static function call(string $method, string $path, array $request): array
    {
        $response = wp_remote_request(Settings::get('url') . "/v1$path", $request + [
            'method' => $method,
            'timeout' => self::TIMEOUT_SECONDS,
            'redirection' => 0,
            'headers' => [
                'Authorization' => 'Bearer ' . Settings::get('secret_key'),
                'Content-Type' => 'application/json',
            ],
        ]);
        if (is_wp_error($response)) {
            throw new ApiError(ApiError::NO_ANSWER, $response->get_error_message());
        }
        $status = (int) wp_remote_retrieve_response_code($response);
        $answer = json_decode(wp_remote_retrieve_body($response), true);
        if ($status < 300 && is_array($answer)) {
            return $answer;
        }
        if ($status >= 500 || !is_string($answer['code'] ?? null)) {
            throw new ApiError(ApiError::NO_ANSWER, "HTTP $status");
        }
        throw new ApiError($answer['code'], $answer['detail'] ?? $answer['code']);
    }
}
