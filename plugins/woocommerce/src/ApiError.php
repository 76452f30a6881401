<?php

namespace Sluice\WooCommerce;

/** The gateway refused a request, or did not answer it. Its message is for the shop's staff, and not for a payer. */
final class ApiError extends Failure
{
    /** The request may have been carried out all the same. */
    public const NO_ANSWER = 'no_answer';

    /** The API's own `code`, or NO_ANSWER. */
    public string $problem;

    public function __construct(string $problem, string $detail)
    {
        $this->problem = $problem;
        $causes = [
            self::NO_ANSWER => __('The gateway did not answer', 'sluice-payments'),
            'unauthorised' => __('The secret key is wrong, expired or revoked', 'sluice-payments'),
            'missing_scope' => __('The secret key does not allow this', 'sluice-payments'),
            'declined' => __('The bank declined it', 'sluice-payments'),
            'insufficient_funds' => __('Your balance at the gateway does not cover it', 'sluice-payments'),
            'exceeds_remaining' => __('It is more than what is left of the payment', 'sluice-payments'),
            'payment_busy' => __('The bank is still answering, so try again shortly', 'sluice-payments'),
        ];
        $cause = $causes[$problem] ?? __('The gateway refused', 'sluice-payments');
        parent::__construct($detail === '' ? "$cause." : "$cause ($detail).");
    }
}
