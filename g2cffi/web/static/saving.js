// Handing a file to the user.

const KEEP_LINK_MS = 60000;

/** @param {string} name @param {Blob} content */
export function hand(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_LINK_MS);
}
