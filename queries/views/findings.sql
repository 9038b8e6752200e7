CREATE VIEW findings AS
SELECT * FROM stored.findings ORDER BY source, finding_id;
