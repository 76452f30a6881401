<?php

namespace Sluice\WooCommerce;

final class Assets
{
    /** Registers one of the scripts in assets/, and returns its handle. */
    public static function register(string $name, array $needs): string
    {
        $version = substr(md5_file(dirname(__DIR__) . "/assets/$name.js"), 0, 8);
        wp_register_script("sluice-$name", plugins_url("assets/$name.js", __DIR__), $needs, $version, true);
        return "sluice-$name";
    }
}
