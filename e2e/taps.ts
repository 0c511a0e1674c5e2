import { expect } from "./fixtures";

/** For `test.use`. */
export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/**
 * A person's hands. Typing is free, but reaching a field that lacks the focus is a tap. A list that opens is two:
 * one to open it, and one to choose.
 */
export function hands(page) {
  let taps = 0;
  const tap = (target) => (taps++, target.tap());
  return {
    tap,
    async type(field, text) {
      await expect(field).toBeVisible();
      if (!(await field.evaluate((one) => one === document.activeElement))) await tap(field);
      await page.keyboard.type(text);
    },
    async choose(list, label) {
      taps += 2;
      await list.selectOption({ label });
    },
    /** The button that opens the phone's chooser, and the file in it. */
    async upload(button, file) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), tap(button)]);
      taps++;
      await chooser.setFiles(file);
    },
    get taps() {
      return taps;
    },
  };
}
