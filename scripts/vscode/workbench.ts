/** Works VS Code as a user does: by keys, and by clicks on what it shows. */
import type { FrameLocator, Locator, Page } from 'playwright-core';

export class Workbench {
  private constructor(readonly page: Page) {}

  static async on(page: Page): Promise<Workbench> {
    page.setDefaultTimeout(180_000);
    const workbench = new Workbench(page);
    await workbench.ready();
    return workbench;
  }

  async reload(): Promise<void> {
    await Promise.all([this.page.waitForEvent('load'), this.run('Developer: Reload Window')]);
    await this.ready();
  }

  async inNewWindow(action: () => Promise<void>): Promise<Workbench> {
    const [page] = await Promise.all([this.page.context().waitForEvent('page'), action()]);
    return Workbench.on(page);
  }

  private async ready(): Promise<void> {
    await this.page.locator('.activitybar [aria-label^="Faultline"]').first().waitFor();
  }

  /** Types into the quick input that is open, and takes the first row that shows `row`. */
  async choose(typed: string, row: string | RegExp = typed): Promise<void> {
    await this.page.locator('.quick-input-box input').fill(typed);
    await this.pickRow(row).click();
  }

  pickRow(text: string | RegExp): Locator {
    return this.page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first();
  }

  /** Answers a file dialog. It ignores its button while it lists a folder, so that may take several clicks. */
  async enterPath(path: string): Promise<void> {
    const ok = this.page.locator('.quick-input-action').getByText('OK');
    await this.pickRow('..').waitFor();
    await this.page.locator('.quick-input-box input').fill(path);
    for (let triesLeft = 20; ; triesLeft--) {
      try {
        if (await ok.isVisible()) await ok.click({ timeout: 3000 });
        return await ok.waitFor({ state: 'hidden', timeout: 3000 });
      } catch (error) {
        if (triesLeft === 0) throw error;
      }
    }
  }

  async run(command: string): Promise<void> {
    await this.quickOpen(`>${command}`, command);
  }

  async openFile(path: string): Promise<void> {
    await this.quickOpen(path, path.slice(path.lastIndexOf('/') + 1));
  }

  /** Lenses are drawn with no-break spaces. */
  lens(text: RegExp): Locator {
    return this.lenses(text).first();
  }

  lenses(text: RegExp): Locator {
    return this.page.locator('.codelens-decoration a:visible', { hasText: spaced(text) });
  }

  /** A line of text, with its inlay hints. */
  line(text: RegExp): Locator {
    return this.page.locator('.view-line:visible', { hasText: spaced(text) }).first();
  }

  treeRow(text: string | RegExp): Locator {
    return this.page.locator('.sidebar .monaco-list-row', { hasText: text }).first();
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notification-toast', { hasText: text }).first();
  }

  status(text: string | RegExp): Locator {
    return this.page.locator('.statusbar-item', { hasText: text }).first();
  }

  tab(name: string | RegExp): Locator {
    return this.page.locator('.tab.active', { hasText: name }).first();
  }

  /** The page that is showing. */
  get webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview:visible').frameLocator('#active-frame');
  }

  /** The names of the tabs that are in front, one for each group. */
  frontTabs(): Promise<string[]> {
    return this.page.locator('.tab.active .label-name').allTextContents();
  }

  /** A row of the Explorer or the Faultline view. It is opened by a click on its name, clear of its buttons. */
  async clickRow(text: string | RegExp): Promise<void> {
    await this.treeRow(text)
      .locator('.label-name')
      .click({ position: { x: 4, y: 8 } });
  }

  async showFaultlineView(): Promise<void> {
    await this.run('Faultline: Focus on Suspects View');
  }

  async useTheme(name: string): Promise<void> {
    await this.run('Preferences: Color Theme');
    await this.page.locator('.quick-input-box input[placeholder*="Color Theme"]').waitFor();
    await this.choose(name);
  }

  /**
   * Opened by a click, because a webview that has the focus may keep keys to itself. While the window starts,
   * the list may close again or lack the row, and is then opened anew.
   */
  private async quickOpen(typed: string, row: string): Promise<void> {
    const patience = { timeout: 15_000 };
    for (let triesLeft = 10; ; triesLeft--) {
      try {
        await this.page.locator('.command-center-center').first().click(patience);
        await this.page.locator('.quick-input-box input').fill(typed, patience);
        await this.pickRow(row).waitFor(patience);
        break;
      } catch (error) {
        if (triesLeft === 0) throw error;
        await this.page.keyboard.press('Escape');
      }
    }
    await this.pickRow(row).click();
  }
}

const spaced = ({ source, flags }: RegExp): RegExp => new RegExp(source.replaceAll(' ', '\\s'), flags);
