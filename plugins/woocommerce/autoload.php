<?php

namespace Sluice\WooCommerce;

defined('ABSPATH') || exit;

spl_autoload_register(function (string $class): void {
    if (strpos($class, __NAMESPACE__ . '\\') === 0) {
        require __DIR__ . '/src/' . substr($class, strlen(__NAMESPACE__) + 1) . '.php';
    }
});
