/** Prefixes and lengths that issuers use. One number in ten passes Luhn by chance, so this spares most ids. */
const ISSUED = new RegExp(
  `^(?:${[
    /4\d{12}(?:\d{3}){0,2}/, // Visa
    /(?:5[0-8]|2[2-7])\d{14}/, // Mastercard, Maestro, Mir
    /3[47]\d{13}/, // American Express
    /3[0689]\d{12}(?:\d{2})?/, // Diners Club
    /35\d{14}/, // JCB
    /6\d{15}|62\d{15,17}/, // Discover, RuPay, UnionPay
  ]
    .map((issuer) => issuer.source)
    .join('|')})$`,
);

export function isCardNumber(digits: string): boolean {
  return ISSUED.test(digits) && passesLuhn(digits);
}

function passesLuhn(digits: string): boolean {
  let sum = 0;
  for (let fromEnd = 0; fromEnd < digits.length; fromEnd++) {
    const value = Number(digits[digits.length - 1 - fromEnd]) * (1 + (fromEnd % 2));
    sum += value > 9 ? value - 9 : value;
  }
  return sum % 10 === 0;
}
