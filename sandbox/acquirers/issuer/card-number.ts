export function passesLuhn(cardNumber: string): boolean {
  const weighted = [...cardNumber].reverse().map((digit, place) => Number(digit) * (place % 2 ? 2 : 1));
  return (
    cardNumber.length >= 12 && weighted.reduce((sum, value) => sum + (value > 9 ? value - 9 : value), 0) % 10 === 0
  );
}
