<?php

namespace Sluice\WooCommerce;

/** Something could not be done. Its message is plain text for whoever asked, to be escaped where it is shown. */
class Failure extends \Exception
{
}
