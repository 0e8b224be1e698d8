/** Tokens that their issuers mark with a prefix. Each has a least length, which spares words and ids. */
const PREFIXED = [
  /(?:AKIA|ASIA|ABIA|ACCA)[A-Z\d]{16,}|LTAI[A-Za-z\d]{12,}/, // AWS, Alibaba
  /AIza[\w-]{30,}|ya29\.[\w.-]{20,}|GOCSPX-[\w-]{20,}|1\/\/0[\w-]{30,}/, // Google
  /[\w~.-]{3}\dQ~[\w~.-]{30,}/, // Microsoft Entra
  /gh[pousr]_[A-Za-z\d]{20,}|github_pat_\w{20,}/, // GitHub
  /gl(?:pat|dt|rt|ptt|cbt|soat|oas|ft|imt|agent)-[\w.-]{19,}[\w-]/, // GitLab
  /(?:xox[a-z](?:\.xox[a-z])?|xapp)-\d[\w-]{9,}/, // Slack
  /[sr]k_(?:live|test|prod)_[A-Za-z\d]{10,}|whsec_[A-Za-z\d+/=]{20,}/, // Stripe, Clerk
  /(?:pi|seti)_[A-Za-z\d]{14,40}_secret_[A-Za-z\d]{10,}/, // Stripe's client secrets
  /sk-(?:proj|ant|svcacct|admin|or)-[\w-]{20,}|sk-[A-Za-z\d]{32,}|sk-[A-Za-z\d]{20}(?![\w-])/, // OpenAI, Anthropic
  /(?:hf|gsk|r8)_[A-Za-z\d]{30,}|(?:xai|pplx)-[A-Za-z\d]{40,}/, // Hugging Face, Groq, Replicate, xAI, Perplexity
  /npm_[A-Za-z\d]{30,}|pypi-Ag[\w-]{30,}|rubygems_[\da-f]{48}|dckr_(?:pat|oat)_[\w-]{20,}/, // Registries
  /SG\.[\w-]{16,64}\.[\w-]{16,}|SK[\da-f]{32}\b|xkeysib-[\w-]{40,}/, // SendGrid, Twilio, Brevo
  /(?<![-_:])key-[\da-f]{32}\b|[\da-f]{32}-us\d{1,2}\b/, // Mailgun, Mailchimp
  /shp(?:at|ca|pa|ss)_[\da-fA-F]{32,}|sq0(?:atp|csp)-[\w-]{22,}|EAA[A-Za-z\d]{60,}/, // Shopify, Square, Meta
  /do[opr]_v1_[\da-f]{40,}|dapi[\da-f]{32,}|sbp_[\da-f]{40,}|sb_secret_[\w-]{20,}/, // DigitalOcean, Databricks, Supabase
  /pscale_(?:tkn|pw|oauth)_[\w.=-]{30,}|nfp_[A-Za-z\d]{30,}|HRKU-[\w-]{30,}/, // PlanetScale, Netlify, Heroku
  /hv[sbr]\.[\w-]{24,}|dp\.(?:st|pt|sa|ct)\.[\w.-]{30,}|pul-[\da-f]{40}/, // Vault, Doppler, Pulumi
  /tskey-[\w-]{20,}|AGE-SECRET-KEY-1[A-Z\d]{50,}/, // Tailscale, age
  /glsa_\w{30,}|glc_[A-Za-z\d+/=]{30,}|sntry[sua]_[\w+/=]{30,}|NR(?:AK|II|AA)-[\w-]{27,}/, // Grafana, Sentry, New Relic
  /(?:lin_api|ntn)_[A-Za-z\d]{30,}|secret_[A-Za-z\d]{43}\b|figd_[\w-]{30,}/, // Linear, Notion, Figma
  /ATATT3[\w=-]{30,}|PMAK-[\da-f-]{40,}|pat[A-Za-z\d]{14}\.[\da-f]{64}/, // Atlassian, Postman, Airtable
];
/** Secrets that are known by what comes before them. */
const IN_CONTEXT = [
  /(?<=hooks\.slack\.com\/(?:services|workflows|triggers)\/)[\w/]{20,}/,
  /(?<=^\/services\/)T[A-Z\d]{6,14}\/B[A-Z\d]{6,14}\/\w{20,}/, // The same, as `url.path`
  /(?<=\/api\/(?:v\d{1,2}\/)?webhooks\/\d{15,22}\/)[\w-]{40,}/, // Discord
  /(?<=\/IncomingWebhook\/)[\w/-]{32,}/, // Teams
  /(?<!\d)\d{6,12}(?::|%3A)AA[\w-]{30,}/, // Telegram
];
/** Where a word starts. An escape such as `%3D` or `\n` counts as a gap. */
const START = String.raw`(?:(?<![A-Za-z\d])|(?<=%[\dA-Fa-f]{2}|\\[nrt]))`;
/** Every shape above has such a run, and paths, hosts and most messages have none. */
const LONG_RUN = /[\w~+=-]{15}/;
const PRIVATE_KEY =
  /-----BEGIN [A-Z ]{0,24}PRIVATE KEY[A-Z ]{0,8}-----[^]*?(?:-----END [A-Z ]{1,48}-----|$)/g;

let tokens: RegExp | undefined;

/** Replaces private keys, and the tokens of well-known providers. */
export function replaceProviderTokens(text: string, replacement: string): string {
  if (text.includes('-----BEGIN ')) text = text.replace(PRIVATE_KEY, replacement);
  if (!LONG_RUN.test(text)) return text;
  const anyOf = (patterns: RegExp[]): string => patterns.map(({ source }) => source).join('|');
  tokens ??= new RegExp(`${START}(?:${anyOf(PREFIXED)})|${anyOf(IN_CONTEXT)}`, 'g');
  return text.replace(tokens, replacement);
}
