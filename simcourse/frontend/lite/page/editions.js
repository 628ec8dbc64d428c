// A saved copy hides the site's own notebook, so its reader would never learn of a newer one.
import { say } from "./notices.js";
import { freeName, stored } from "./saving.js";

// `missing` is the id of a cell that a link named, if the open notebook lacks it.
export async function offerNewerEdition(app, context, original, missing) {
  if (!original) return;
  const { path } = context;
  const older = (context.model.getMetadata("simcourse")?.edition ?? 1) < original.edition;
  if (!older && !missing) return;
  if (!(await stored(app, path))) {
    return say("edition", `The cell that this link names is no longer in ${path}.`);
  }
  const mine = await freeName(app, path, "mine");
  const news = missing
    ? `Your saved copy of ${path} lacks the cell that this link names.`
    : `${path} has a newer edition.`;
  say("edition", `${news} If you open a fresh copy, yours is kept as ${mine}.`, {
    async "Open a fresh copy"() {
      if (!context.isDisposed) await context.save();
      await app.serviceManager.contents.rename(path, await freeName(app, path, "mine"));
      location.search = new URLSearchParams({ path, cell: missing || "" });
    },
  });
}
