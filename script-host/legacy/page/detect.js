// A browser that has modules but not `import.meta` fails to parse this, which says the same.
window.__hearthIsModern = 'resolve' in import.meta;
