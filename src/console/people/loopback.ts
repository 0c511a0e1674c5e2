/** Whether an address leads every device to itself. `URL` has written a number's other forms out already. */
export function isLoopback(url: string): boolean {
  const local = /^((.+\.)?localhost\.?|127(\.\d+){3}|0\.0\.0\.0|\[::1?\]|\[::ffff:7f[\da-f]{2}:[\da-f]+\])$/;
  return local.test(new URL(url).hostname);
}
