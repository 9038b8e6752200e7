CREATE VIEW sources AS
SELECT * FROM stored.sources ORDER BY source;
