import { createHash } from 'node:crypto';

/** Made-up data that must not be exported. */
export interface Customer {
  email: string;
  receiptEmail: string;
  card: string;
  token: string;
}

/** Adds Luhn's check digit, without which a scanner rightly ignores a number. */
function withCheckDigit(digits: string): string {
  const sum = [...digits].reverse().reduce((total, digit, at) => {
    const value = Number(digit) * (at % 2 === 0 ? 2 : 1);
    return total + (value > 9 ? value - 9 : value);
  }, 0);
  return digits + ((10 - (sum % 10)) % 10);
}

export function customer(n: number): Customer {
  const digest = createHash('sha256').update(`customer ${n}`).digest('hex');
  return {
    email: `buyer.${digest.slice(0, 8)}@example.com`,
    receiptEmail: `receipts.${digest.slice(8, 16)}@example.com`,
    card: withCheckDigit(`411111111111${String(n).padStart(3, '0')}`),
    token: digest.slice(32),
  };
}

/** Shares no prefix, domain, card issuer or kind of token with `customer`. */
export function otherCustomer(n: number): Customer {
  const digest = createHash('sha256').update(`other customer ${n}`).digest();
  const hex = digest.toString('hex');
  const issuer = ['55555555555544', '3782822463100', '60111111111111'][n % 3];
  return {
    email: `Zoe_K${hex.slice(0, 6)}@shop.example.org`,
    receiptEmail: `accounts-x${hex.slice(6, 12)}@mail.test`,
    card: withCheckDigit(`${issuer}${n % 10}`),
    token: `Zq${digest.toString('base64url').replace(/[-_]/g, 'x').slice(0, 22)}`,
  };
}

/** What to search for. An address counts as leaked when the part before its @ is there, however that is encoded. */
export function secretsOf(one: Customer): string[] {
  return Object.values(one).map((value: string) => value.replace(/@.*/, ''));
}
