<?php

namespace Sluice\WooCommerce;

/**
 * The arithmetic of a receipt, in kopecks. An item is `{name, amount, quantity, vat, subject}`, with tax and after
 * coupons. A line is in the API's form. Lines always add up to the amount, and each is exactly price times quantity.
 */
final class Lines
{
    private const MAX_LINES = 100;

    /**
     * Whatever the items do not account for, such as a negative fee, a gift card or rounding, is shared among them in
     * proportion. What costs nothing gets no line, since some banks refuse such a one.
     */
    public static function ofSale(array $items, int $amount, string $method): array
    {
        $items = array_values(array_filter($items, fn ($item) => $item['amount'] > 0));
        [$byUnits, $whole] = [[], []];
        foreach (array_filter(self::share($amount, array_column($items, 'amount'))) as $index => $share) {
            $line = self::lineOf($items[$index], $method);
            array_push($byUnits, ...self::inUnits($line, $share, $items[$index]['quantity']));
            $whole[] = self::priced($line, $share, 1);
        }
        return count($byUnits) <= self::MAX_LINES ? $byUnits : $whole;
    }

    /**
     * Draws a refund from the lines that are `$left` of its sale: first the items that it names, and then, for any sum
     * that names none, all the lines in proportion. `$left` must come to the amount at least.
     */
    public static function ofRefund(array $left, array $items, int $amount): array
    {
        $rests = array_column($left, 'amount');
        $named = array_fill(0, count($left), 0);
        foreach ($items as $item) {
            $owed = max(0, $item['amount']);
            foreach (self::placesOf($item, $left) as $index) {
                $part = min($owed, $rests[$index]);
                $named[$index] += $part;
                $rests[$index] -= $part;
                $owed -= $part;
            }
        }
        $named = self::share(min($amount, array_sum($named)), $named);
        $unnamed = self::share($amount - array_sum($named), $rests);
        $lines = [];
        foreach ($left as $index => $line) {
            $part = $named[$index] + $unnamed[$index];
            if ($part > 0) {
                $lines[] = self::partOf($line, $part);
            }
        }
        return $lines;
    }

    /** Whole shares that add up to `$amount`. None is above its weight, unless the amount is above all of them together. */
    private static function share(int $amount, array $weights): array
    {
        $weightLeft = array_sum($weights);
        $shares = [];
        foreach ($weights as $weight) {
            // The ratio is a float, since a product of two amounts may not fit an integer. The bounds are exact.
            $share = $weight > 0 ? (int) round($amount * ($weight / $weightLeft)) : 0;
            if ($amount <= $weightLeft) {
                $share = max(min($share, $weight), $amount - ($weightLeft - $weight));
            }
            $shares[] = $share;
            $amount -= $share;
            $weightLeft -= $weight;
        }
        return $shares;
    }

    private static function lineOf(array $item, string $method): array
    {
        // A prepayment bears the fractional rate, such as 22/122.
        $percent = $method === 'full-prepayment' ? (int) $item['vat'] : 0;
        $vat = $percent > 0 ? $percent . '/' . (100 + $percent) : $item['vat'];
        return ['name' => $item['name'], 'vat' => $vat, 'method' => $method, 'subject' => $item['subject']];
    }

    private static function priced(array $line, int $price, int $quantity): array
    {
        return ['price' => $price, 'quantity' => $quantity, 'amount' => $price * $quantity] + $line;
    }

    /** Three for 100.00 are two at 33.33 and one at 33.34. A quantity that is not whole is sold as one piece. */
    private static function inUnits(array $line, int $amount, float $quantity): array
    {
        $units = $quantity >= 1 && $quantity <= $amount && floor($quantity) === $quantity ? (int) $quantity : 1;
        [$price, $dearer] = [intdiv($amount, $units), $amount % $units];
        $lines = [self::priced($line, $price, $units - $dearer)];
        return $dearer > 0 ? [...$lines, self::priced($line, $price + 1, $dearer)] : $lines;
    }

    /** The lines that have the item's name. Those at its rate come first, and of them, one that is for just its amount. */
    private static function placesOf(array $item, array $left): array
    {
        $likeness = [];
        foreach ($left as $index => $line) {
            if ($line['name'] === $item['name']) {
                $hasRate = explode('/', $line['vat'])[0] === $item['vat'];
                $likeness[$index] = [$hasRate, $line['amount'] === $item['amount'], -$index];
            }
        }
        arsort($likeness);
        return array_keys($likeness);
    }

    /** Fewer units at the same price, if some number of them comes to the amount. Otherwise one piece at that amount. */
    private static function partOf(array $line, int $amount): array
    {
        if ($amount === $line['amount']) {
            return $line;
        }
        return $line['price'] > 0 && $amount % $line['price'] === 0
            ? self::priced($line, $line['price'], intdiv($amount, $line['price']))
            : self::priced(['unit' => 'piece'] + $line, $amount, 1);
    }
}
