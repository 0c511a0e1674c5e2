/** Only scripts that carry the request's nonce run. Inline styles stay, since React sets sizes through them. */
export function contentSecurityPolicy(nonce: string, dev: boolean): string {
  // WebAssembly reads barcodes from photos. React's debugging needs eval.
  const evaluation = dev ? "'unsafe-eval'" : "'wasm-unsafe-eval'";
  return (
    `default-src 'none'; script-src 'nonce-${nonce}' 'strict-dynamic' ${evaluation}; style-src 'self' 'unsafe-inline'; ` +
    "img-src 'self' data: blob:; font-src 'self'; connect-src 'self'; manifest-src 'self'; " +
    "base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
  );
}

/** Strict-Transport-Security is left to a proxy: it would hold for every other port of the host too. */
export const SECURITY_HEADERS = new Map([
  ["X-Content-Type-Options", "nosniff"],
  ["X-Frame-Options", "DENY"],
  ["Referrer-Policy", "same-origin"],
  ["Permissions-Policy", "geolocation=(), microphone=(), usb=()"],
]);
