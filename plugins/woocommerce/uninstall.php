<?php

namespace Sluice\WooCommerce;

defined('WP_UNINSTALL_PLUGIN') || exit;

require_once __DIR__ . '/autoload.php';

// Orders keep their payments' ids, which are the shop's records.
Endpoint::remove();
delete_option(Settings::OPTION);
