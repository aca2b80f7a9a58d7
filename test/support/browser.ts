// Real Chromium, on local files only.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const QUIET = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function launchChromium() {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  return chromium.launch({ executablePath: places.find(existsSync), args: QUIET });
}

/** Waits until the layout, if there is one, has stopped moving and is painted. */
export async function settled(page) {
  await page.locator("main").waitFor();
  await page.locator("canvas[aria-busy=true]").waitFor({ state: "detached" });
}

/** `mishaps` gets every error, dialog, and request for anything but the file itself. */
export async function openPage(browser, file, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, offline: true, ...options });
  const url = pathToFileURL(file).href;
  const mishaps = [];
  page.setDefaultTimeout(120_000);
  page.on("pageerror", (error) => mishaps.push(error.message));
  page.on("console", (message) => message.type() === "error" && mishaps.push(message.text()));
  page.on("dialog", (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.url().startsWith(url) || mishaps.push(request.url()));
  await page.goto(url);
  await settled(page);
  return { page, mishaps };
}

export async function findNet(page, name) {
  await page.getByLabel("Find a net").fill(name);
  await page.keyboard.press("Enter");
  await settled(page);
}
